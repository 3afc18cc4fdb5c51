id: mimosm_matrix_precoder
label: Matrix Precoder
category: '[MIMO]/Precoding'
flags: [python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '4'
- id: streams
  label: Streams
  dtype: int
  default: '2'
- id: hold
  label: Hold
  dtype: int
  default: '1'
- id: feedback
  label: Channel from
  dtype: enum
  default: stream
  options: [stream, messages]
  option_labels: [Stream, Messages]
- id: subcarriers
  label: Subcarriers
  dtype: int
  default: '1'
  hide: ${ 'part' if feedback == 'messages' else 'all' }
- id: codebook
  label: Precoder codebook
  dtype: raw
  default: 'None'
  hide: ${ 'none' if feedback == 'messages' else 'all' }

inputs:
- label: stream
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'stream', streams) }
- label: precoder
  dtype: complex
  vlen: ${ n_tx * streams }
  hide: ${ feedback == 'messages' }
- domain: message
  id: feedback
  optional: true
  hide: ${ feedback != 'messages' }

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', n_tx) }

asserts:
- ${ 1 <= streams <= n_tx <= 64 }
- ${ codebook is None or isinstance(codebook, mimosm.precoder_codebook) and codebook.n_tx == n_tx }
- ${ codebook is None or codebook.streams == streams }
- ${ 0 <= hold < 2**31 }
- ${ feedback != 'messages' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.matrix_precoder(${n_tx}, ${streams}, ${hold}, feedback="${feedback}", subcarriers=${ subcarriers if feedback == 'messages' else 1 }, codebook=${codebook})

documentation: |-
  Multiplies the streams by a given matrix: the transmitter of limited feedback.

  Input:
    stream: one port per stream, from a mapper or a THP Precoder.
    precoder: W[tx][stream], row by row, one for each hold. With messages, the port feedback takes its place, from a CSI Feedback or a Beam Selector; the block starts with a stream per antenna.

  Output:
    tx: one port per transmit antenna.

  Parameters:
    Precoder codebook: needed for messages that carry indices.
    Hold: channel uses per matrix; 0 is for ever. With messages it is the frame: a new update starts with the next one, and a tag on each gives the update's number to a Feedback Follower.
    Subcarriers: the matrices of a message. The elements of a frame take them in turn.

file_format: 1
