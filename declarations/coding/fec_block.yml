help: The base of fec_encoder and fec_decoder.
attributes:
  bits: {returns: int, help: The data bits of a block.}
