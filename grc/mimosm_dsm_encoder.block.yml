# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_dsm_encoder
label: DSM Encoder
category: '[MIMO]/Modulation'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: modulation, label: Modulation, dtype: string, default: bpsk}
- {id: block, label: Block, dtype: int, default: '64'}
inputs:
- {label: bits, dtype: byte}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', n_tx) }'}
asserts: ['${ 1 <= n_tx <= 8 }', '${ ''the modulation is one PSK, or one for each slot with - between them'' and mimosm.dsm_encoder(n_tx, modulation, 1) }', '${ 1 <= block <= 65536 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.dsm_encoder(${n_tx}, modulation=${modulation}, block=${block})'}
documentation: |-
  Differential spatial modulation. A codeword has one slot per antenna, and carries a permutation of the antennas and a PSK symbol in each slot.

  Input:
    bits: One bit per byte. A codeword has floor(log2(TX antennas!)) bits for the permutation, and then those of the symbols.

  Output:
    tx: One port per transmit antenna. A frame is a reference codeword and then Block codewords.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 8.
    Modulation: A PSK for all slots of a codeword, such as qpsk, or one for each, such as bpsk-qpsk.
    Block: Codewords per frame, after its reference. The range is 1 to 65536.
file_format: 1
