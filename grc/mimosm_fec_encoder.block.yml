id: mimosm_fec_encoder
label: Block Encoder
category: '[MIMO]/Coding'
flags: [python]

parameters:
- id: capacity
  label: Coded bits
  dtype: int
  default: '2048'
- id: coding
  label: Coding
  dtype: enum
  default: 1/2
  options: [1/2, 2/3, 3/4, none]
  option_labels: [Rate 1/2, Rate 2/3, Rate 3/4, None]

inputs:
- label: bits
  dtype: byte

outputs:
- label: coded
  dtype: byte

asserts:
- ${ 'the block holds a byte' and mimosm.fec_encoder(capacity, coding) }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.fec_encoder(${capacity}, "${coding}")

documentation: |-
  Codes, interleaves and scrambles blocks of bits.

  Input:
    bits: one per byte.

  Output:
    coded: one bit per byte.

  Parameters:
    Coded bits: of a block. Its data is as many whole bytes as fit.
    Coding: gr-fec's convolutional code of constraint length 7, punctured.

file_format: 1
