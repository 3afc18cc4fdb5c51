# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_ldpc_encoder
label: LDPC Encoder
category: '[MIMO]/Coding'
flags: [python]
parameters:
- {id: code, label: Code, dtype: raw}
inputs:
- {label: bits, dtype: byte}
outputs:
- {label: coded, dtype: byte}
asserts: ['${ isinstance(code, mimosm.ldpc_code) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.ldpc_encoder(${code})'}
documentation: |-
  Encodes blocks with an LDPC code of 5G NR.

  Input:
    bits: One bit per byte, k for each block. A harq tag chooses the version of its block.

  Output:
    coded: One bit per byte, e for each transmission.

  Parameters:
    Code: The LDPC code. Give the ID of an LDPC Code block.
file_format: 1
