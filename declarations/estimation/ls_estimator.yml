label: Least-Squares Estimator
base: pilot_receiver
help: Least squares at the pilots, and interpolation. It needs no statistics, and works at any
  scale.

parameters:
  grid:
  n_rx:
  noise_var:
    default: 1
    initial: 1
    hide: part
    help: The noise variance per receive antenna. Only the output var depends on it.
  keep_pilots:
  interpolation:
    type: choice
    default: linear
    label: Interpolation
    options: {linear: Linear, nearest: Nearest, mean: Mean in time}
    help: How it interpolates, in time and then in frequency. The mean averages the window's pilots
      of a subcarrier.
  window: {like: pilot_window, struct: false}

inputs:
  rx: {like: frames}
outputs:
  rx: {help: The data elements.}
  csi: {like: estimate}
  var:
    dtype: float
    vlen: n_rx * grid.n_tx
    optional: true
    help: The variance of the noise in each entry. The interpolation's own error is not in it.

checks:
- >-
  'the pilots of the grid identify the channel' and mimosm.ls_estimator(grid, 1, 1, True, window=window)
