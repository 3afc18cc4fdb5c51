id: mimosm_bit_source
label: Random Bit Source
category: '[MIMO]/Modulation'
flags: [python]

parameters:
- id: seed
  label: Seed
  dtype: int
  default: '0'

outputs:
- label: bits
  dtype: byte

asserts:
- ${ 0 <= seed < 2**64 }

templates:
  imports: from gnuradio import mimosm
  make: mimosm.bit_source(${seed})

documentation: |-
  Uniform random bits that never repeat, and are the same in every run with the same seed.

  Output:
    bits: one bit per byte.

  Parameters:
    Seed: 0 or more. The bits are independent of a channel with the same seed.

file_format: 1
