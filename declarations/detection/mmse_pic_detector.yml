label: MMSE-PIC Detector
base: large_detector
help: MMSE after parallel interference cancellation. It takes out the other streams as far as the
  priors know them, and is unbiased MMSE without priors.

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

inputs:
  rx:
  csi:
  priors:
outputs:
  out:

checks:
- output != 'soft' or noise_var > 0
