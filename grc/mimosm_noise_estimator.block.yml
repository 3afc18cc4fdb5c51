# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_noise_estimator
label: Noise Estimator
category: '[MIMO]/Estimation'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- id: keep_pilots
  label: Keep pilots
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: unit_power
  label: Unit Power
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- {id: training, label: Training symbols, dtype: int, default: '0'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * grid.n_tx }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * grid.n_tx }', optional: true}
- {label: snr, dtype: float, optional: true}
- {label: weights, dtype: float, multiplicity: '${ int(training > 0) }', optional: true}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ grid.n_pilots > 0 }', '${ 1 <= n_rx <= 64 }', '${ keep_pilots or grid.n_data > 0 }', '${ training >= 0 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.noise_estimator(${grid}, ${n_rx}, keep_pilots=${keep_pilots}, unit_power=${unit_power}, training=${training})'}
documentation: |-
  Measures each antenna's noise on the pilots, and scales that antenna to a noise variance of 1.

  Input:
    rx: Whole frames, one port per receive antenna.
    csi: H[rx][tx] for every element.

  Output:
    rx: The data, scaled.
    csi (optional): Its matrices, scaled alike.
    snr (optional): In dB, for each frame.
    weights (optional): Only with training symbols. For each element, the share of its SNR that age and spurs leave.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Keep pilots: The outputs cover every element, as an IRC receiver needs.
    Unit Power: Leaves the antennas with equal noise and a mean power of 1 instead, for a receiver that measures the noise itself.
    Training symbols: The first symbols of a frame, if the csi was estimated from them, as a Phase Tracker's is from format.training_symbols. Each element is then scaled by its own noise, with the error and the age of that estimate and any spur. With 0, all elements count as alike.
file_format: 1
