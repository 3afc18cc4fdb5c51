# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_robust_ml_detector
label: Robust ML Detector
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: grid, label: Grid, dtype: raw}
- {id: stats, label: Statistics, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: raw, default: '0.01'}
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
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: window, label: Window, dtype: int, default: '0', hide: part}
- {id: noise_frames, label: Noise time constant, dtype: int, default: '16', hide: '${ ''part'' if noise_var is None else ''all'' }'}
- {id: model_frames, label: Model time constant, dtype: int, default: '1', hide: '${ ''all'' if isinstance(stats, mimosm.channel_stats) else ''part'' }'}
- id: reports
  label: Report ports
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: priors
  label: Priors
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', mimosm.companion.first(stats), ''n_rx'') }'}
- {domain: message, id: stats, optional: true}
- {label: priors, dtype: float, hide: '${ not priors }'}
outputs:
- {label: out, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
- {label: model, dtype: float, optional: true, hide: '${ not reports }'}
- {label: noise, dtype: float, optional: true, hide: '${ not reports }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ codebook.bits <= 12 }', '${ isinstance(grid, mimosm.pilot_grid) }', '${ isinstance(mimosm.companion.first(stats), mimosm.channel_stats) }', '${ mimosm.companion.first(stats).n_tx == grid.n_tx }', '${ mimosm.companion.first(stats).doppler * grid.symbol_time <= 0.5 or grid.symbols == grid.span == 1 }', '${ len(mimosm.companion.first(stats).delays) == 1 or grid.n_subcarriers == 1 or grid.subcarrier_spacing > 0 }', '${ ''all models have the same antenna counts'' and mimosm.companion.same_antennas(stats) }', '${ ''the pilots of the grid identify the channel'' and mimosm.lmmse_estimator(grid, mimosm.companion.first(stats), 1, True, 2) }', '${ ''noise_var is a number from 0 up, a positive semi-definite matrix, or None with pilots to spare'' and mimosm.lmmse_estimator(grid, mimosm.companion.first(stats), noise_var, True, window) }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip
    >= 1e-30 }', '${ 0 <= window <= 1024 }', '${ 1 <= noise_frames <= 1000000 }', '${ 1 <= model_frames <= 1000000 }', '${ codebook.n_tx == grid.n_tx }', '${ grid.n_data > 0 and grid.n_data % codebook.slots == 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.robust_ml_detector(${codebook}, ${grid}, ${stats}, ${noise_var}, metric="${metric}", soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, window=${window}, noise_frames=${noise_frames}, model_frames=${model_frames}, reports=${reports}, priors=${priors})
  callbacks: ['set_stats(${stats})', 'set_noise_var(${noise_var})']
documentation: |-
  Maximum-likelihood detection from the pilots alone, with the error of the channel estimate in the metric.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    stats (optional): Messages from a Statistics Estimator.
    priors: ln P(1)/P(0) for each bit. With them, soft bits are extrinsic.

  Output:
    out: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats. NaN, infinity or silence gives soft bits of 0: for the codeword, or in the pilots for the frame.
    model (optional): For each frame, the place of the chosen model in the list.
    noise (optional): For each frame, the noise variance.

  Parameters:
    Codebook: A codebook of up to 4096 codewords. Give the ID of a MIMO Codebook block.
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    Statistics: What the channel is like, with a mean power near 1 per link. From a list, such as mimosm.channel_stats.lte_models(2, 2), each frame picks the likeliest. Give the IDs of MIMO Channel Statistics blocks, as in [slow, fast].
    Noise variance: A number, one per antenna, a covariance matrix, or None to estimate it from the pilots.
    Metric: Robust is the exact likelihood. OPT leaves out what even noiseless pilots would miss. Whitened takes the estimate as true, and Mismatched also takes the noise as white.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
    Window: Pilots per transmit antenna for each estimate. 0 takes all of a small frame, and about 32 of a large one. The range is 0 to 1024.
    Noise time constant: The frames over which the noise estimate is averaged. The range is 1 to 1000000.
    Model time constant: The frames over which the models' costs are averaged. The range is 1 to 1000000.
    Report ports: Adds the outputs model and noise.
    Priors: Adds an input with what is known of each bit.
file_format: 1
