label: Matrix Precoder
base: closed_loop_precoder
help: 'Multiplies the streams by a given matrix: the transmitter of limited feedback.'

parameters:
  n_tx: {initial: 4, range: false}
  streams:
    type: int
    initial: 2
    label: Streams
    help: The streams, up to the transmit antennas.
  hold: {like: loop_hold}
  feedback:
  subcarriers: {like: loop_subcarriers}
  codebook:
    type: words
    default: null
    label: Precoder codebook
    hide: ${ 'none' if feedback == 'messages' else 'all' }
    help: The words, for messages that carry indices.

inputs:
  stream:
    count: streams
    help: One port per stream, from a mapper or a THP Precoder.
  precoder:
    hide: ${ feedback == 'messages' }
    vlen: n_tx * streams
    help: W[tx][stream], row by row, one for each hold.
  feedback:
    help: Updates from a CSI Feedback or a Beam Selector, in place of the matrices. Until the
      first one comes, each stream has an antenna.
outputs:
  tx:

checks:
- 1 <= streams <= n_tx <= 64
- codebook is None or codebook.streams == streams
