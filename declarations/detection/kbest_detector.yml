label: K-Best Detector
base: large_detector
help: 'Nearly maximum likelihood at a fixed cost: it keeps the likeliest paths at each level of
  the tree.'

parameters:
  codebook: {like: streams_codebook}
  n_rx: {initial: 4}
  noise_var: {default: 1}
  hold:
  output:
  soft:
  llr_scale:
  llr_clip: {default: 8}
  priors:
  k:
    type: int
    default: 16
    label: Paths
    range: [1, 1024]
    help: The paths that are kept. A soft bit that is the same on all of them is at the limit.

inputs:
  rx:
  csi:
  priors:
outputs:
  out:

checks:
- output != 'soft' or noise_var > 0
