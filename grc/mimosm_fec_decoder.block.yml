# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_fec_decoder
label: Block Decoder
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
- {label: soft, dtype: float}
outputs:
- {label: bits, dtype: byte}
asserts: ['${ ''the block holds a byte'' and mimosm.fec_encoder(capacity, coding) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.fec_decoder(${capacity}, coding="${coding}")'}
documentation: |-
  Undoes a Block Encoder with the same parameters.

  Input:
    soft: ln P(1)/P(0). They need no limit.

  Output:
    bits: One bit per byte.

  Parameters:
    Coded bits: The coded bits of a block. Its data is as many whole bytes as fit.
    Coding: The rate of the convolutional code of constraint length 7, which is punctured to it.
file_format: 1
