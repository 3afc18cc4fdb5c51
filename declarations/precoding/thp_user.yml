label: THP User
help: One user of a THP Downlink. It needs only its own samples, at any scale.

parameters:
  user:
    type: int
    initial: 0
    label: User
    help: The user's number, from 0.
  users:
  modulation: {like: qam, initial: qpsk}
  block: {like: downlink_block}
  pilots: {like: downlink_pilots}
  subcarriers: {like: downlink_subcarriers}
  noise_var:
    default: 1
    hide: ${ 'none' if output == 'soft' or sweeps else 'all' }
  output:
  soft:
  llr_scale:
  llr_clip:
  sweeps:
    type: int
    default: 0
    label: Sweeps
    hide: part
    check: 0 <= sweeps
    help: The sweeps of the thesis's iterative equaliser. 0 is its limit, which is best.

inputs:
  rx: {count: false, help: Whole frames. A frame_start tag realigns.}
outputs:
  out:

checks:
- 0 <= user < users
- output != 'soft' or noise_var > 0
