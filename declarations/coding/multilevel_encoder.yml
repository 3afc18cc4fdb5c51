label: Multilevel Encoder
help: Codes each bit of the labels on its own, then interleaves and scrambles them.

parameters:
  code: {like: multilevel}

inputs:
  bits:
outputs:
  labels: {dtype: byte, help: One bit per byte. A Mapper with the code's codebook takes them.}
