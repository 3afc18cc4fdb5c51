id: mimosm_lmmse_estimator
label: LMMSE Estimator
category: '[MIMO]/Estimation'
flags: [python]

parameters:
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
- id: keep_pilots
  label: Keep pilots
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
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
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', mimosm.companion.first(stats), 'n_rx') }
- label: csi
  dtype: complex
  vlen: ${ mimosm.companion.first(stats).n_rx * grid.n_tx }
  optional: true
- label: var
  dtype: float
  vlen: ${ mimosm.companion.first(stats).n_rx * grid.n_tx }
  optional: true
- label: model
  dtype: float
  optional: true
  hide: ${ not reports }
- label: noise
  dtype: float
  optional: true
  hide: ${ not reports }

asserts:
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
- ${ keep_pilots or grid.n_data > 0 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.lmmse_estimator(${grid}, ${stats}, ${noise_var}, ${keep_pilots}, ${window}, ${noise_frames}, ${model_frames}, ${reports})
  callbacks:
  - set_noise_var(${noise_var})
  - set_stats(${stats})

documentation: |-
  The LMMSE channel estimate over time, frequency and space. A frame with NaN, infinity or silence in its pilots gives matrices of 0 and infinite variances.

  Input:
    rx: one port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    stats (optional): messages from a Statistics Estimator.

  Output:
    rx: the data elements.
    csi (optional): the estimate of H[rx][tx], row by row, for each. Give a detector the hold 1.
    var (optional): the variance of each entry's error.
    model, noise (with Report ports): for each frame, the place of the chosen model in the list, and the noise variance.
    GNU Radio needs the ports before a connected one to be connected too; use a Null Sink.

  Parameters:
    Grid: the ID of a MIMO Pilot Grid block.
    Statistics: the ID of a MIMO Channel Statistics block. With a list, such as [slow, fast] or mimosm.channel_stats.lte_models(2, 2), each frame picks the likeliest. Each link must have a mean power near 1.
    Noise variance: a number, one per antenna, a covariance matrix, or None to estimate it from the pilots.
    Window: pilots per transmit antenna for each estimate. 0 takes all of a small frame, and about 32 of a large one.
    Noise time constant, Model time constant: frames over which the noise estimate and the models' costs are averaged.
    Keep pilots: the outputs cover every element, not only the data.

file_format: 1
