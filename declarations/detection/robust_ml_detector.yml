label: Robust ML Detector
base: pilot_receiver
help: Maximum-likelihood detection from the pilots alone, with the error of the channel estimate
  in the metric.

parameters:
  codebook: {check: codebook.bits <= 12, help: A codebook of up to 4096 codewords.}
  grid:
  stats: {like: models}
  noise_var: {like: noise_model}
  metric:
    type: choice
    default: robust
    label: Metric
    options: {robust: Robust, opt: OPT, whitened: Whitened, mismatched: Mismatched}
    help: Robust is the exact likelihood. OPT leaves out what even noiseless pilots would miss.
      Whitened takes the estimate as true, and Mismatched also takes the noise as white.
  output:
  soft:
  llr_scale:
  llr_clip:
  window: {like: pilot_window}
  noise_frames:
  model_frames:
  reports:
  priors: {check: false}

inputs:
  rx: {like: frames, count: mimosm.companion.first(stats).n_rx}
  stats:
  priors:
outputs:
  out:
    help: 'One bit per byte, or max-log soft bits ln P(1)/P(0) as floats. NaN, infinity or silence
      gives soft bits of 0: for the codeword, or in the pilots for the frame.'
  model:
  noise:

checks:
- codebook.n_tx == grid.n_tx
- grid.n_data > 0 and grid.n_data % codebook.slots == 0
