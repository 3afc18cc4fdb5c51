label: Switch Receiver
help: Receives a Switch Precoder, and finds the mode as it does.

parameters:
  stats: {check: stats.n_tx == 2}
  noise_var:
  hold: {default: 2}
  rule:
    type: choice
    default: exact
    label: Rule
    options: {exact: Least distance, cheap: Least singular value}
    help: How the mode is chosen. Give both ends the same rule, statistics and noise variance.
  output:
  soft:
  llr_scale:
  llr_clip:
  follow:
  known_hold:

inputs:
  rx:
    count: stats.n_rx
    help: One port per receive antenna. A frame_start tag on the first one realigns.
  csi: {vlen: 2 * stats.n_rx}
  known:
    hide: ${ not follow }
    vlen: 2 * stats.n_rx
    help: The matrices that the transmitter used, from a CSI Feedback or a Feedback Follower.
outputs:
  out:

checks:
- output != 'soft' or noise_var > 0
