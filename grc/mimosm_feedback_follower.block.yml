# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_feedback_follower
label: Feedback Follower
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: subcarriers, label: Subcarriers, dtype: int, default: '1', hide: part}
- {id: codebook, label: Precoder codebook, dtype: raw, default: None}
- {id: streams, label: Streams, dtype: int, default: '0', hide: '${ ''part'' if codebook is None else ''all'' }'}
inputs:
- {label: rx, dtype: complex}
- {domain: message, id: feedback, optional: true}
outputs:
- {label: known, dtype: complex, vlen: '${ n_tx * ((streams or n_rx) if codebook is None else codebook.streams) }'}
asserts: ['${ 1 <= n_tx <= 64 }', '${ 1 <= n_rx <= 64 }', '${ 1 <= hold < 2**31 }', '${ 1 <= subcarriers <= 65536 }', '${ codebook is None or isinstance(codebook, mimosm.precoder_codebook) and codebook.n_tx == n_tx }', '${ hold == 1 or subcarriers == 1 }', '${ 0 <= streams <= n_tx }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.feedback_follower(${n_tx}, ${n_rx}, hold=${hold}, subcarriers=${subcarriers}, codebook=${codebook}, streams=${ streams if str(codebook) == ''None'' else 0 })'}
documentation: |-
  Tells a receiver which update its transmitter used, however late or lossy the way back is.

  Input:
    rx: One antenna's data elements, with the precoder's tags.
    feedback (optional): Every message, straight from the CSI Feedback or Beam Selector.

  Output:
    known: That update's matrix, row by row, one for each hold. An update that has not come here gives NaN, which receivers erase.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 64.
    RX antennas: The receive antennas. The range is 1 to 64.
    Hold: Elements per output matrix. It must divide the precoder's frame, and be 1 with subcarriers.
    Subcarriers: The matrices of a message. The range is 1 to 65536.
    Precoder codebook: With a codebook, the block follows a matrix precoder's W, and not H. Give the ID of a MIMO Precoder Codebook block.
    Streams: Unless it is 0, the block follows a matrix precoder's W of this many streams, and not H.
file_format: 1
