id: mimosm_irc_receiver
label: IRC Receiver
category: '[MIMO]/Interference'
flags: [python]

parameters:
- id: grid
  label: Grid
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
- id: method
  label: Covariance
  dtype: enum
  default: moving
  options: [moving, blocks, all, none]
  option_labels: [Moving average, Block average, All pilots, No rejection]
- id: window
  label: Window
  dtype: int
  default: '0'
  hide: ${ 'none' if method in ('moving', 'blocks') else 'all' }
- id: loading
  label: Loading
  dtype: enum
  default: noise
  options: [noise, condition]
  option_labels: [Noise variance, Inverse condition (published)]
  hide: part
- id: whiten
  label: Whiten
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: prefix
  label: Prefix
  dtype: int
  default: '72'
  hide: part
- id: fft_size
  label: FFT size
  dtype: int
  default: '1024'
  hide: part

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * grid.n_tx }

outputs:
- label: out
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'out', n_rx if whiten else getattr(grid, 'n_tx', None)) }
- label: aux
  dtype: ${ 'complex' if whiten else 'float' }
  multiplicity: ${ 1 if whiten else mimosm.companion.ports(id, 'aux', grid, 'n_tx') }
  vlen: ${ n_rx * grid.n_tx if whiten else 1 }
  optional: true
- label: window
  dtype: float
  optional: true
- label: inr
  dtype: float
  optional: true

asserts:
- ${ isinstance(grid, mimosm.pilot_grid) }
- ${ 2 <= n_rx <= 16 }
- ${ grid.n_pilots and grid.n_data }
- ${ 0 <= noise_var }
- ${ 0 <= window <= grid.n_pilots }
- ${ loading == 'noise' or n_rx == 2 }
- ${ 1 <= prefix <= fft_size <= 65536 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.irc_receiver(${grid}, ${n_rx}, ${noise_var}, ${ window if method in ('moving', 'blocks') else 0 }, "${method}", "${loading}", ${whiten}, ${prefix}, ${fft_size})
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Rejects co-channel interference. It learns the interference's covariance from what the nearby pilots leave over.

  Input:
    rx: one port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    csi: H[rx][tx] for every element, as from an estimator that keeps the pilots.

  Output:
    out, aux: each stream's symbols with unit gain, and then their variances, for a Demapper. With Whiten: each antenna's data, and then its csi, for a detector with a noise variance of 1.
    window, inr (optional): for each frame, the window and the linear interference-to-noise ratio.

  Parameters:
    RX antennas: 2 to 16.
    Noise variance: without the interference.
    Covariance: the moving average takes the nearest pilots. The others are baselines.
    Window: pilots per covariance. 0 chooses 1 to 4 times the antennas, for each frame.
    Loading: the published rule depends on the input's scale, and needs two antennas.
    Prefix, FFT size: the choice of the window assumes paths that fill this prefix.

file_format: 1
