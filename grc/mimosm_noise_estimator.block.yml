id: mimosm_noise_estimator
label: Noise Estimator
category: '[MIMO]/Estimation'
flags: [python]

parameters:
- id: grid
  label: Grid
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: keep_pilots
  label: Keep pilots
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * grid.n_tx }

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * grid.n_tx }
  optional: true
- label: snr
  dtype: float
  optional: true

asserts:
- ${ isinstance(grid, mimosm.pilot_grid) }
- ${ 1 <= n_rx <= 64 }
- ${ grid.n_pilots > 0 }
- ${ keep_pilots or grid.n_data > 0 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.noise_estimator(${grid}, ${n_rx}, ${keep_pilots})

documentation: |-
  Measures each antenna's noise on the pilots, and scales that antenna to a noise variance of 1.

  Input:
    rx, csi: for every element of whole frames.

  Output:
    rx, csi: the data, scaled. snr (optional): in dB, for each frame.

  Parameters:
    Keep pilots: the outputs cover every element, as an IRC Receiver needs.

file_format: 1
