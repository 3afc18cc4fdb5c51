label: Feedback Follower
base: feedback_reader
help: Tells a receiver which update its transmitter used, however late or lossy the way back is.

parameters:
  n_tx:
  n_rx:
  hold:
    check: 1 <= hold < 2**31
    help: Elements per output matrix. It must divide the precoder's frame, and be 1 with subcarriers.
  subcarriers:
    type: int
    default: 1
    label: Subcarriers
    hide: part
    range: [1, 65536]
    help: The matrices of a message.
  codebook:
    type: words
    default: null
    label: Precoder codebook
    help: With a codebook, the block follows a matrix precoder's W, and not H.
  streams:
    type: int
    default: 0
    label: Streams
    hide: ${ 'part' if codebook is None else 'all' }
    passes: ${ streams if str(codebook) == 'None' else 0 }
    help: Unless it is 0, the block follows a matrix precoder's W of this many streams, and not
      H.

inputs:
  rx:
    count: false
    help: One antenna's data elements, with the precoder's tags.
  feedback:
    hide: false
    help: Every message, straight from the CSI Feedback or Beam Selector.
outputs:
  known:
    vlen: n_tx * ((streams or n_rx) if codebook is None else codebook.streams)
    help: That update's matrix, row by row, one for each hold. An update that has not come here
      gives NaN, which receivers erase.

checks:
- hold == 1 or subcarriers == 1
- 0 <= streams <= n_tx
