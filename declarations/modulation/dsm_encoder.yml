label: DSM Encoder
help: Differential spatial modulation. A codeword has one slot per antenna, and carries a permutation
  of the antennas and a PSK symbol in each slot.

parameters:
  n_tx: {range: [1, 8]}
  modulation: {like: slot_psk}
  block: {like: dsm_block}

inputs:
  bits:
    help: One bit per byte. A codeword has floor(log2(TX antennas!)) bits for the permutation,
      and then those of the symbols.
outputs:
  tx:
    help: One port per transmit antenna. A frame is a reference codeword and then Block codewords.
attributes:
  bits: {returns: int, help: Bits per codeword.}
