id: mimosm_thp_downlink
label: THP Downlink
category: '[MIMO]/Precoding'
flags: [python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '4'
- id: users
  label: Users
  dtype: int
  default: '4'
- id: modulation
  label: Modulation
  dtype: string
  default: 'qpsk'
- id: block
  label: Block
  dtype: int
  default: '64'
- id: pilots
  label: Pilots per user
  dtype: int
  default: '4'
- id: subcarriers
  label: Subcarriers
  dtype: int
  default: '1'
  hide: part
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
- label: bits
  dtype: byte
  multiplicity: ${ mimosm.companion.ports(id, 'bits', users) }
- label: csi
  dtype: complex
  vlen: ${ users * n_tx }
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
- ${ 1 <= users <= 16 }
- ${ 'the modulation is qpsk, or from 4qam to 1024qam' and mimosm.thp_precoder(1, 1, modulation) }
- ${ 1 <= block <= 65536 }
- ${ 1 <= pilots <= 256 }
- ${ 1 <= subcarriers <= 65536 }
- ${ (users * pilots + block) * subcarriers <= 2**22 }
- ${ users <= n_tx <= 64 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.thp_downlink(${n_tx}, ${users}, ${modulation}, ${block}, ${pilots}, ${subcarriers}, "${ordering}", "${feedback}")

documentation: |-
  Tomlinson-Harashima precoding for users with one antenna each. It needs fresh feedback: what the channel has moved since becomes interference.

  Input:
    bits: one port per user, one bit per byte.
    csi: H[user][tx], row by row, for each subcarrier of each frame. With messages, the port feedback takes its place; the users cannot decode until the first one comes.

  Output:
    tx: one port per transmit antenna. A frame has precoded pilots for each user in turn, and then Block data symbols, subcarrier fastest.

  Parameters:
    TX antennas: from Users to 64. Users: 1 to 16.
    Modulation: qpsk, 8qam, 16qam, ... 1024qam.
    Pilots per user: symbols. More make the gain more exact.
    Order: V-BLAST makes the weakest layer strongest. Sorted QR comes close.

file_format: 1
