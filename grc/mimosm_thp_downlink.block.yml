# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_thp_downlink
label: THP Downlink
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '4'}
- {id: users, label: Users, dtype: int, default: '4'}
- {id: modulation, label: Modulation, dtype: string, default: qpsk}
- {id: block, label: Block, dtype: int, default: '64'}
- {id: pilots, label: Pilots per user, dtype: int, default: '4'}
- {id: subcarriers, label: Subcarriers, dtype: int, default: '1', hide: part}
- id: ordering
  label: Order
  dtype: enum
  default: vblast
  options: [vblast, sorted, none]
  option_labels: [V-BLAST, Sorted QR, None]
- id: feedback
  label: Channel from
  dtype: enum
  default: stream
  options: [stream, messages]
  option_labels: [Stream, Messages]
inputs:
- {label: bits, dtype: byte, multiplicity: '${ mimosm.companion.ports(id, ''input bits'', users) }'}
- {label: csi, dtype: complex, vlen: '${ users * n_tx }', hide: '${ feedback == ''messages'' }'}
- {domain: message, id: feedback, optional: true, hide: '${ feedback != ''messages'' }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', n_tx) }'}
asserts: ['${ 1 <= users <= 16 }', '${ ''the modulation is qpsk, or from 4qam to 1024qam'' and mimosm.thp_precoder(1, 1, modulation) }', '${ 1 <= block <= 65536 }', '${ 1 <= pilots <= 256 }', '${ 1 <= subcarriers <= 65536 }', '${ (users * pilots + block) * subcarriers <= 2**22 }', '${ users <= n_tx <= 64 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.thp_downlink(${n_tx}, ${users}, ${modulation}, block=${block}, pilots=${pilots}, subcarriers=${subcarriers}, ordering="${ordering}", feedback="${feedback}")'}
documentation: |-
  Tomlinson-Harashima precoding for users with one antenna each. It needs fresh feedback: what the channel has moved since becomes interference.

  Input:
    bits: One port per user, one bit per byte.
    csi: H[user][tx], row by row, for each subcarrier of each frame.
    feedback (optional): Updates from a CSI Feedback block, in place of the matrices. The users cannot decode until the first one comes.

  Output:
    tx: One port per transmit antenna. A frame has precoded pilots for each user in turn, and then Block data symbols, subcarrier fastest.

  Parameters:
    TX antennas: The transmit antennas, from the number of users to 64.
    Users: The users, with one antenna each. The range is 1 to 16.
    Modulation: One of qpsk, 8qam, 16qam, ... 1024qam.
    Block: Data symbols per frame. The range is 1 to 65536.
    Pilots per user: Pilot symbols for each user. More make the gain more exact. The range is 1 to 256.
    Subcarriers: The subcarriers of a symbol. The range is 1 to 65536.
    Order: The order of the layers. V-BLAST makes the weakest layer strongest, and sorted QR comes close.
    Channel from: Whether the matrices come from the last input, or from the port feedback.
file_format: 1
