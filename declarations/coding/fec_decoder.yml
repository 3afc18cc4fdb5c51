label: Block Decoder
base: fec_block
help: Undoes a Block Encoder with the same parameters.

parameters:
  capacity:
    initial: 2048
    label: Coded bits
    help: The coded bits of a block. Its data is as many whole bytes as fit.
  coding:

inputs:
  soft: {dtype: float, help: ln P(1)/P(0). They need no limit.}
outputs:
  bits:

checks:
- "'the block holds a byte' and mimosm.fec_encoder(capacity, coding)"
