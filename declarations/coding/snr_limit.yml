kind: function
header: information.h
help: The least SNR in dB at which a long code can carry a share of a codebook's bits.
cpp: released([&] { return snr_limit(...); })

parameters:
  codebook: {like: listed_codebook}
  stats: {like: ensemble}
  rate: {type: real, range: [0.001, 0.999], help: 'The code rate, such as 0.5.'}
  one_pass:
    type: bool
    default: false
    help: Gives the limit of one code behind one pass of a detector, in place of that of any code.
  samples: {like: draws}
returns: float
