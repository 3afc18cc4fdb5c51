label: Block Encoder
base: fec_block
help: Codes, interleaves and scrambles blocks of bits.

parameters:
  capacity:
    initial: 2048
    label: Coded bits
    help: The coded bits of a block. Its data is as many whole bytes as fit.
  coding:

inputs:
  bits:
outputs:
  coded: {dtype: byte, help: One bit per byte.}

checks:
- "'the block holds a byte' and mimosm.fec_encoder(capacity, coding)"
