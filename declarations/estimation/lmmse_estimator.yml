label: LMMSE Estimator
base: pilot_receiver
help: The LMMSE channel estimate over time, frequency and space. A frame with NaN, infinity or
  silence in its pilots gives matrices of 0 and infinite variances.

parameters:
  grid:
  stats: {like: models}
  noise_var: {like: noise_model}
  keep_pilots:
  window: {like: pilot_window}
  noise_frames:
  model_frames:
  reports:

inputs:
  rx: {like: frames, count: mimosm.companion.first(stats).n_rx}
  stats:
outputs:
  rx: {count: mimosm.companion.first(stats).n_rx, help: The data elements.}
  csi: {like: estimate, vlen: mimosm.companion.first(stats).n_rx * grid.n_tx}
  var:
    dtype: float
    vlen: mimosm.companion.first(stats).n_rx * grid.n_tx
    optional: true
    help: The variance of each entry's error. GNU Radio needs the ports before a connected one
      to be connected too; use a Null Sink.
  model:
  noise:
