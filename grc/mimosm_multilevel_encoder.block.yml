# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_multilevel_encoder
label: Multilevel Encoder
category: '[MIMO]/Coding'
flags: [python]
parameters:
- {id: code, label: Code, dtype: raw}
inputs:
- {label: bits, dtype: byte}
outputs:
- {label: labels, dtype: byte}
asserts: ['${ isinstance(code, mimosm.multilevel_code) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.multilevel_encoder(${code})'}
documentation: |-
  Codes each bit of the labels on its own, then interleaves and scrambles them.

  Input:
    bits: One bit per byte.

  Output:
    labels: One bit per byte. A Mapper with the code's codebook takes them.

  Parameters:
    Code: The multilevel code. Give the ID of a MIMO Multilevel Code block.
file_format: 1
