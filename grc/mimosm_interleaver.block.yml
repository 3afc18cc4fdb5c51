# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_interleaver
label: MIMO Interleaver
category: '[MIMO]/Frame'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: length, label: Length, dtype: int, default: '102'}
- {id: depth, label: Depth, dtype: int, default: '64'}
inputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input tx'', n_tx) }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', n_tx) }'}
asserts: ['${ 1 <= n_tx <= 64 }', '${ length >= 1 and depth >= 1 and length * depth <= 2**22 }', '${ length * depth * n_tx <= 2**25 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.interleaver(${n_tx}, ${length}, depth=${depth})'}
documentation: |-
  A block interleaver for all antennas at once, so that neighbours in a packet meet independent fades.

  Input:
    tx: One port per transmit antenna.

  Output:
    tx: One port per transmit antenna.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 64.
    Length: The channel uses of a packet, as from code.uses(packet).
    Depth: Packets per block, and so the distance between neighbours. Make it longer than the channel's coherence time.
file_format: 1
