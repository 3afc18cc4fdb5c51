# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_bit_source
label: Random Bit Source
category: '[MIMO]/Modulation'
flags: [python]
parameters:
- {id: seed, label: Seed, dtype: int, default: '0'}
outputs:
- {label: bits, dtype: byte}
asserts: ['${ 0 <= seed < 2**64 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.bit_source(seed=${seed})'}
documentation: |-
  Uniform random bits that never repeat, and are the same in every run with the same seed.

  Output:
    bits: One bit per byte.

  Parameters:
    Seed: The same seed gives the same bits. They are independent of a channel with that seed.
file_format: 1
