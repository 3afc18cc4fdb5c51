# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_ls_estimator
label: Least-Squares Estimator
category: '[MIMO]/Estimation'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: noise_var, label: Noise variance, dtype: real, default: '1', hide: part}
- id: keep_pilots
  label: Keep pilots
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: interpolation
  label: Interpolation
  dtype: enum
  default: linear
  options: [linear, nearest, mean]
  option_labels: [Linear, Nearest, Mean in time]
- {id: window, label: Window, dtype: int, default: '0', hide: part}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * grid.n_tx }', optional: true}
- {label: var, dtype: float, vlen: '${ n_rx * grid.n_tx }', optional: true}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ 1 <= n_rx <= 64 }', '${ 0 <= noise_var <= 1e30 }', '${ keep_pilots or grid.n_data > 0 }', '${ 0 <= window <= 1024 }', '${ ''the pilots of the grid identify the channel'' and mimosm.ls_estimator(grid, 1, 1, True, window=window) }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.ls_estimator(${grid}, ${n_rx}, noise_var=${noise_var}, keep_pilots=${keep_pilots}, interpolation="${interpolation}", window=${window})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Least squares at the pilots, and interpolation. It needs no statistics, and works at any scale.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.

  Output:
    rx: The data elements.
    csi (optional): The estimate of H[rx][tx], row by row, for each element. Give a detector the hold 1.
    var (optional): The variance of the noise in each entry. The interpolation's own error is not in it.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Noise variance: The noise variance per receive antenna. Only the output var depends on it.
    Keep pilots: The outputs cover every element, and not only the data.
    Interpolation: How it interpolates, in time and then in frequency. The mean averages the window's pilots of a subcarrier.
    Window: Pilots per transmit antenna for each estimate. 0 takes all of a small frame, and about 32 of a large one. The range is 0 to 1024.
file_format: 1
