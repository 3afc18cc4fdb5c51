label: ML Detector
base: detector
help: Exact maximum-likelihood detection of any codebook, with the channel known.

parameters:
  codebook:
    check: "'the codebook is small enough to search' and mimosm.ml_detector(codebook, 1)"
    help: Any codebook. One that takes more than 2^20 slices to search is refused.
  n_rx: {initial: 4}
  noise_var:
    default: 1
    initial: 1
    hide: ${ 'none' if output == 'soft' or priors else 'part' }
    help: The noise variance per receive antenna. Only soft bits and priors depend on it.
  hold:
  output:
  soft:
  llr_scale:
  llr_clip:
  priors:

inputs:
  rx:
    help: One port per receive antenna. A frame_start tag on the first one realigns a codebook
      of several slots.
  csi:
  priors:
outputs:
  bits:
    dtype: ${ 'float' if output == 'soft' else 'byte' }
    help: One bit per byte, or exact max-log soft bits ln P(1)/P(0) as floats. A codeword with
      NaN, infinity or silence gets soft bits of 0.

checks:
- output != 'soft' or noise_var > 0
