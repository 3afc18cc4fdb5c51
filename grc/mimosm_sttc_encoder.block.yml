# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_sttc_encoder
label: STTC Encoder
category: '[MIMO]/Trellis'
flags: [python]
parameters:
- {id: code, label: Code, dtype: raw}
- {id: packet, label: Packet (steps), dtype: int, default: '100'}
inputs:
- {label: bits, dtype: byte}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', code, ''n_tx'') }'}
asserts: ['${ isinstance(code, mimosm.trellis_code) }', '${ 1 <= packet <= min(65536 // code.slots, 2**22 // code.states) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.sttc_encoder(${code}, packet=${packet})'}
documentation: |-
  Encodes packets with a space-time trellis code. Each starts in state 0, and a tail leads back there.

  Input:
    bits: One per byte. Scramble them if the code is marked periodic.

  Output:
    tx: One port per transmit antenna.

  Parameters:
    Code: The space-time trellis code. Give the ID of a MIMO Trellis Code block.
    Packet (steps): The steps of a packet, without its tail.
file_format: 1
