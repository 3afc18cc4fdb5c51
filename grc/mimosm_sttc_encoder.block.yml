id: mimosm_sttc_encoder
label: STTC Encoder
category: '[MIMO]/Trellis'
flags: [python]

parameters:
- id: code
  label: Code
  dtype: raw
- id: packet
  label: Packet (steps)
  dtype: int
  default: '100'

inputs:
- label: bits
  dtype: byte

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', code, 'n_tx') }

asserts:
- ${ isinstance(code, mimosm.trellis_code) }
- ${ 1 <= packet <= min(65536 // code.slots, 2**22 // code.states) }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.sttc_encoder(${code}, ${packet})

documentation: |-
  Encodes packets with a space-time trellis code. Each starts in state 0, and a tail leads back there.

  Input:
    bits: one per byte. Scramble them if the code is marked periodic.

  Output:
    tx: one port per transmit antenna.

  Parameters:
    Code: the ID of a MIMO Trellis Code block.
    Packet: steps, without the tail.

file_format: 1
