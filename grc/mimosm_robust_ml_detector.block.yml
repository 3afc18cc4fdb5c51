id: mimosm_robust_ml_detector
label: Robust ML Detector
category: '[MIMO]/Detection'
flags: [python]

parameters:
- id: codebook
  label: Codebook
  dtype: raw
- id: grid
  label: Grid
  dtype: raw
- id: stats
  label: Statistics
  dtype: raw
- id: noise_var
  label: Noise variance
  dtype: raw
  default: '0.01'
- id: metric
  label: Metric
  dtype: enum
  default: robust
  options: [robust, opt, whitened, mismatched]
  option_labels: [Robust, OPT, Whitened, Mismatched]
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- id: llr_scale
  label: Soft-bit scale
  dtype: real
  default: '1'
  hide: ${ 'part' if output == 'soft' else 'all' }
- id: llr_clip
  label: Soft-bit limit
  dtype: raw
  default: 'None'
  hide: ${ 'part' if output == 'soft' else 'all' }
- id: window
  label: Window
  dtype: int
  default: '0'
  hide: part
- id: noise_frames
  label: Noise time constant
  dtype: int
  default: '16'
  hide: ${ 'part' if noise_var is None else 'all' }
- id: model_frames
  label: Model time constant
  dtype: int
  default: '1'
  hide: ${ 'all' if isinstance(stats, mimosm.channel_stats) else 'part' }
- id: reports
  label: Report ports
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', mimosm.companion.first(stats), 'n_rx') }
- domain: message
  id: stats
  optional: true

outputs:
- label: out
  dtype: ${ 'float' if output == 'soft' else 'byte' }
- label: model
  dtype: float
  optional: true
  hide: ${ not reports }
- label: noise
  dtype: float
  optional: true
  hide: ${ not reports }

asserts:
- ${ isinstance(codebook, mimosm.codebook) }
- ${ codebook.bits <= 12 }
- ${ codebook.n_tx == grid.n_tx }
- ${ grid.n_data > 0 and grid.n_data % codebook.slots == 0 }
- ${ output != 'soft' or 1e-30 <= llr_scale <= 1e30 }
- ${ output != 'soft' or llr_clip is None or llr_clip >= 1e-30 }
- ${ isinstance(grid, mimosm.pilot_grid) }
- ${ isinstance(mimosm.companion.first(stats), mimosm.channel_stats) }
- ${ mimosm.companion.first(stats).n_tx == grid.n_tx }
- ${ mimosm.companion.first(stats).doppler * grid.symbol_time <= 0.5 or grid.symbols == grid.span == 1 }
- ${ len(mimosm.companion.first(stats).delays) == 1 or grid.n_subcarriers == 1 or grid.subcarrier_spacing > 0 }
- ${ 0 <= window <= 1024 }
- ${ 1 <= noise_frames <= 1e6 }
- ${ 1 <= model_frames <= 1e6 }
- ${ 'all models have the same antenna counts' and mimosm.companion.same_antennas(stats) }
- ${ 'the pilots of the grid identify the channel' and mimosm.lmmse_estimator(grid, mimosm.companion.first(stats), 1, True, 2) }
- ${ 'noise_var is a number from 0 up, a positive semi-definite matrix, or None with pilots to spare' and mimosm.lmmse_estimator(grid, mimosm.companion.first(stats), noise_var, True, window) }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.robust_ml_detector(${codebook}, ${grid}, ${stats}, ${noise_var}, "${metric}", ${ output == 'soft' }, ${llr_scale}, ${llr_clip}, ${window}, ${noise_frames}, ${model_frames}, ${reports})
  callbacks:
  - set_noise_var(${noise_var})
  - set_stats(${stats})

documentation: |-
  Maximum-likelihood detection from the pilots alone, with the error of the channel estimate in the metric.

  Input:
    rx: one port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    stats (optional): messages from a Statistics Estimator.

  Output:
    out: one bit per byte, or max-log soft bits ln P(1)/P(0) as floats. NaN, infinity or silence gives soft bits of 0: for the codeword, or in the pilots for the frame.
    model, noise (with Report ports): for each frame, the place of the chosen model in the list, and the noise variance.

  Parameters:
    Codebook: the ID of a MIMO Codebook block, with up to 4096 codewords.
    Grid: the ID of a MIMO Pilot Grid block.
    Statistics: the ID of a MIMO Channel Statistics block. With a list, such as [slow, fast] or mimosm.channel_stats.lte_models(2, 2), each frame picks the likeliest. Each link must have a mean power near 1.
    Noise variance: a number, one per antenna, a covariance matrix, or None to estimate it from the pilots.
    Window: pilots per transmit antenna for each estimate. 0 takes all of a small frame, and about 32 of a large one.
    Noise time constant, Model time constant: frames over which the noise estimate and the models' costs are averaged.
    Metric: Robust is the exact likelihood. OPT leaves out what even noiseless pilots would miss. Whitened takes the estimate as true, and Mismatched also takes the noise as white.
    Soft-bit scale, Soft-bit limit: soft bits are multiplied by the scale, then limited. None is no limit. The convolutional decoder of gr-fec needs a limit of 2.6 or less.

file_format: 1
