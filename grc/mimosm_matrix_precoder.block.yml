# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_matrix_precoder
label: Matrix Precoder
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '4'}
- {id: streams, label: Streams, dtype: int, default: '2'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- id: feedback
  label: Channel from
  dtype: enum
  default: stream
  options: [stream, messages]
  option_labels: [Stream, Messages]
- {id: subcarriers, label: Subcarriers, dtype: int, default: '1', hide: '${ ''part'' if feedback == ''messages'' else ''all'' }'}
- {id: codebook, label: Precoder codebook, dtype: raw, default: None, hide: '${ ''none'' if feedback == ''messages'' else ''all'' }'}
inputs:
- {label: stream, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input stream'', streams) }'}
- {label: precoder, dtype: complex, vlen: '${ n_tx * streams }', hide: '${ feedback == ''messages'' }'}
- {domain: message, id: feedback, optional: true, hide: '${ feedback != ''messages'' }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', n_tx) }'}
asserts: ['${ 0 <= hold < 2**31 }', '${ feedback != ''messages'' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }', '${ codebook is None or isinstance(codebook, mimosm.precoder_codebook) and codebook.n_tx == n_tx }', '${ 1 <= streams <= n_tx <= 64 }', '${ codebook is None or codebook.streams == streams }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.matrix_precoder(${n_tx}, ${streams}, hold=${hold}, feedback="${feedback}", subcarriers=${ subcarriers if feedback == ''messages'' else 1 }, codebook=${codebook})'}
documentation: |-
  Multiplies the streams by a given matrix: the transmitter of limited feedback.

  Input:
    stream: One port per stream, from a mapper or a THP Precoder.
    precoder: W[tx][stream], row by row, one for each hold.
    feedback (optional): Updates from a CSI Feedback or a Beam Selector, in place of the matrices. Until the first one comes, each stream has an antenna.

  Output:
    tx: One port per transmit antenna.

  Parameters:
    TX antennas: The transmit antennas.
    Streams: The streams, up to the transmit antennas.
    Hold: Channel uses per matrix; 0 is for ever. With messages it is the frame. A new update then starts with the next frame, and a tag on each gives the update's number to a feedback follower.
    Channel from: Whether the matrices come from the last input, or from the port feedback.
    Subcarriers: The matrices of a message. The elements of a frame take them in turn.
    Precoder codebook: The words, for messages that carry indices. Give the ID of a MIMO Precoder Codebook block.
file_format: 1
