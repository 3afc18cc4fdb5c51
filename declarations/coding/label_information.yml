kind: function
header: information.h
help: The mutual information of a codebook, for a receiver that knows the channel. The result has
  capacity, the limit of any code, and one_pass, the limit of one code behind one pass of a detector,
  both in bits per channel use. For each label bit, most significant first, it has levels, the
  information given the earlier bits, and alone, that of the bit by itself.
cpp: information_of(...)

parameters:
  codebook: {like: listed_codebook}
  stats: {like: ensemble}
  snr_db: {type: real, range: [-60, 60], help: The SNR in dB.}
  samples: {like: draws}
returns: dict[str, Any]
