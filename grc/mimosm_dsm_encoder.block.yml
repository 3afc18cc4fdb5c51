id: mimosm_dsm_encoder
label: DSM Encoder
category: '[MIMO]/Modulation'
flags: [python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '2'
- id: modulation
  label: Modulation
  dtype: string
  default: 'bpsk'
- id: block
  label: Block
  dtype: int
  default: '64'

inputs:
- label: bits
  dtype: byte

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', n_tx) }

asserts:
- ${ 1 <= n_tx <= 8 }
- ${ 1 <= block <= 65536 }
- ${ 'the modulation is one PSK, or one for each slot with - between them' and mimosm.dsm_encoder(n_tx, modulation, 1) }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.dsm_encoder(${n_tx}, ${modulation}, ${block})

documentation: |-
  Differential spatial modulation. A codeword has one slot per antenna, and carries a permutation of the antennas and a PSK symbol in each slot.

  Input:
    bits: one bit per byte. A codeword has floor(log2(TX antennas!)) bits for the permutation, and then those of the symbols.

  Output:
    tx: one port per transmit antenna. A frame is a reference codeword and then Block codewords.

  Parameters:
    TX antennas: 1 to 8.
    Modulation: a PSK for all slots of a codeword, such as qpsk, or one for each, such as bpsk-qpsk.
    Block: codewords per frame, after its reference.

file_format: 1
