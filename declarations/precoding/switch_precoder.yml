label: Switch Precoder
base: closed_loop_precoder
help: Sends two QPSK streams or 16-QAM Alamouti, whichever the channel keeps further apart. Each
  has its covariance precoder.

parameters:
  stats: {check: stats.n_tx == 2}
  noise_var:
  hold: {like: loop_hold, default: 2}
  rule:
    type: choice
    default: exact
    label: Rule
    options: {exact: Least distance, cheap: Least singular value}
    help: How the mode is chosen. Give both ends the same rule, statistics and noise variance.
  feedback:
  subcarriers: {like: loop_subcarriers}

inputs:
  bits:
    help: One bit per byte, 8 for a codeword of 2 slots.
  csi: {like: loop_csi, vlen: 2 * stats.n_rx}
  feedback:
outputs:
  tx: {count: false, help: The two antennas., multiplicity: 2}
  mode:
    dtype: float
    optional: true
    help: For each codeword, 1 if it multiplexes, and else 0.
