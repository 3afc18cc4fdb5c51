label: THP Downlink
base: closed_loop_precoder
help: 'Tomlinson-Harashima precoding for users with one antenna each. It needs fresh feedback:
  what the channel has moved since becomes interference.'

parameters:
  n_tx:
    initial: 4
    range: false
    help: The transmit antennas, from the number of users to 64.
  users:
  modulation: {like: qam, initial: qpsk}
  block: {like: downlink_block}
  pilots: {like: downlink_pilots}
  subcarriers: {like: downlink_subcarriers}
  ordering:
  feedback: {struct: false}

inputs:
  bits:
    count: users
    help: One port per user, one bit per byte.
  csi:
    like: loop_csi
    vlen: users * n_tx
    help: H[user][tx], row by row, for each subcarrier of each frame.
  feedback:
    help: Updates from a CSI Feedback block, in place of the matrices. The users cannot decode
      until the first one comes.
outputs:
  tx:
    help: One port per transmit antenna. A frame has precoded pilots for each user in turn, and
      then Block data symbols, subcarrier fastest.

checks:
- users <= n_tx <= 64
attributes:
  bits: {returns: int, help: Bits per symbol and user.}
