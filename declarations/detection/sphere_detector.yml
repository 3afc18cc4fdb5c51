label: Sphere Detector
base: large_detector
help: Exact maximum likelihood by sphere decoding. Its time grows as the SNR falls; a soft-bit
  limit shortens it.

parameters:
  codebook: {like: streams_codebook}
  n_rx: {initial: 4}
  noise_var: {default: 1}
  hold:
  output:
  soft:
  llr_scale:
  llr_clip:
  priors:
  max_nodes:
    type: int
    default: 1048576
    label: Most nodes
    hide: part
    check: 1 <= max_nodes <= 2**30
    help: After these a vector gets the best decision so far.

inputs:
  rx:
  csi:
  priors:
outputs:
  out:

checks:
- output != 'soft' or noise_var > 0
attributes:
  truncated: {returns: int, help: The vectors so far that reached max_nodes.}
