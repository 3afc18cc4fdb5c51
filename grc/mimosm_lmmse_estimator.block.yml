# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_lmmse_estimator
label: LMMSE Estimator
category: '[MIMO]/Estimation'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: stats, label: Statistics, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: raw, default: '0.01'}
- id: keep_pilots
  label: Keep pilots
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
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
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', mimosm.companion.first(stats), ''n_rx'') }'}
- {domain: message, id: stats, optional: true}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', mimosm.companion.first(stats), ''n_rx'') }'}
- {label: csi, dtype: complex, vlen: '${ mimosm.companion.first(stats).n_rx * grid.n_tx }', optional: true}
- {label: var, dtype: float, vlen: '${ mimosm.companion.first(stats).n_rx * grid.n_tx }', optional: true}
- {label: model, dtype: float, optional: true, hide: '${ not reports }'}
- {label: noise, dtype: float, optional: true, hide: '${ not reports }'}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ isinstance(mimosm.companion.first(stats), mimosm.channel_stats) }', '${ mimosm.companion.first(stats).n_tx == grid.n_tx }', '${ mimosm.companion.first(stats).doppler * grid.symbol_time <= 0.5 or grid.symbols == grid.span == 1 }', '${ len(mimosm.companion.first(stats).delays) == 1 or grid.n_subcarriers == 1 or grid.subcarrier_spacing > 0 }', '${ ''all models have the same antenna counts'' and mimosm.companion.same_antennas(stats) }', '${ ''the pilots of the grid identify the channel'' and mimosm.lmmse_estimator(grid, mimosm.companion.first(stats), 1, True, 2) }', '${ ''noise_var is a number from 0 up, a positive semi-definite matrix, or None with pilots to spare'' and mimosm.lmmse_estimator(grid, mimosm.companion.first(stats), noise_var, True, window) }', '${ keep_pilots or grid.n_data > 0 }', '${ 0 <= window <= 1024 }', '${ 1 <= noise_frames <= 1000000 }', '${ 1 <= model_frames <= 1000000 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.lmmse_estimator(${grid}, ${stats}, ${noise_var}, keep_pilots=${keep_pilots}, window=${window}, noise_frames=${noise_frames}, model_frames=${model_frames}, reports=${reports})
  callbacks: ['set_stats(${stats})', 'set_noise_var(${noise_var})']
documentation: |-
  The LMMSE channel estimate over time, frequency and space. A frame with NaN, infinity or silence in its pilots gives matrices of 0 and infinite variances.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    stats (optional): Messages from a Statistics Estimator.

  Output:
    rx: The data elements.
    csi (optional): The estimate of H[rx][tx], row by row, for each element. Give a detector the hold 1.
    var (optional): The variance of each entry's error. GNU Radio needs the ports before a connected one to be connected too; use a Null Sink.
    model (optional): For each frame, the place of the chosen model in the list.
    noise (optional): For each frame, the noise variance.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    Statistics: What the channel is like, with a mean power near 1 per link. From a list, such as mimosm.channel_stats.lte_models(2, 2), each frame picks the likeliest. Give the IDs of MIMO Channel Statistics blocks, as in [slow, fast].
    Noise variance: A number, one per antenna, a covariance matrix, or None to estimate it from the pilots.
    Keep pilots: The outputs cover every element, and not only the data.
    Window: Pilots per transmit antenna for each estimate. 0 takes all of a small frame, and about 32 of a large one. The range is 0 to 1024.
    Noise time constant: The frames over which the noise estimate is averaged. The range is 1 to 1000000.
    Model time constant: The frames over which the models' costs are averaged. The range is 1 to 1000000.
    Report ports: Adds the outputs model and noise.
file_format: 1
