# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_fec_encoder
label: Block Encoder
category: '[MIMO]/Coding'
flags: [python]
parameters:
- {id: capacity, label: Coded bits, dtype: int, default: '2048'}
- id: coding
  label: Coding
  dtype: enum
  default: 1/2
  options: [1/2, 2/3, 3/4, none]
  option_labels: [Rate 1/2, Rate 2/3, Rate 3/4, No coding]
inputs:
- {label: bits, dtype: byte}
outputs:
- {label: coded, dtype: byte}
asserts: ['${ ''the block holds a byte'' and mimosm.fec_encoder(capacity, coding) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.fec_encoder(${capacity}, coding="${coding}")'}
documentation: |-
  Codes, interleaves and scrambles blocks of bits.

  Input:
    bits: One bit per byte.

  Output:
    coded: One bit per byte.

  Parameters:
    Coded bits: The coded bits of a block. Its data is as many whole bytes as fit.
    Coding: The rate of the convolutional code of constraint length 7, which is punctured to it.
file_format: 1
