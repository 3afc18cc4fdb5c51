label: EP Detector
base: large_detector
help: 'Expectation propagation: iterated MMSE, with good soft bits for many streams.'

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
  iterations:
    type: int
    default: 10
    label: Iterations
    range: [1, 1000]
    help: The rounds of the iteration; one is MMSE.
  damping:
    type: real
    default: 0.9
    label: Damping
    hide: part
    range: [0, 0.999]
    help: The share of its old estimates that an iteration keeps.

inputs:
  rx:
  csi:
  priors:
outputs:
  out:

checks:
- output != 'soft' or noise_var > 0
