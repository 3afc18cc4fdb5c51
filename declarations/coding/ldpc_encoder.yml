label: LDPC Encoder
base: ldpc_block
help: Encodes blocks with an LDPC code of 5G NR.

parameters:
  code: {like: ldpc}

inputs:
  bits: {help: 'One bit per byte, k for each block. A harq tag chooses the version of its block.'}
outputs:
  coded: {dtype: byte, help: 'One bit per byte, e for each transmission.'}
