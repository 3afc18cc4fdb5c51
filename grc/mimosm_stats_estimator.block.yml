# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_stats_estimator
label: Statistics Estimator
category: '[MIMO]/Estimation'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: stats, label: Statistics, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1', hide: '${ ''none'' if debias else ''all'' }'}
- {id: window, label: Window (frames), dtype: int, default: '0'}
- id: debias
  label: Correct for noise
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- {id: period, label: Period (frames), dtype: int, default: '64'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', stats, ''n_rx'') }'}
outputs:
- {label: k, dtype: float, optional: true}
- {label: tx corr, dtype: float, optional: true}
- {label: rx corr, dtype: float, optional: true}
- {label: gain, dtype: float, optional: true}
- {domain: message, id: stats, optional: true}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ isinstance(stats, mimosm.channel_stats) }', '${ 0 <= noise_var <= 1e30 }', '${ window == 0 or window >= 2 }', '${ 1 <= period < 2**31 }', '${ stats.n_tx == grid.n_tx }', '${ ''the pilots tell the antennas apart, and stats has no link_dopplers'' and mimosm.stats_estimator(grid, stats) }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.stats_estimator(${grid}, ${stats}, noise_var=${noise_var}, window=${window}, debias=${debias}, period=${period})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Learns a channel's line of sight, antenna correlation and link powers from the pilots of many frames.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.

  Output:
    k (optional): For each frame, the latest K factor.
    tx corr (optional): The correlation of the first two transmit antennas.
    rx corr (optional): The same at the receiver.
    gain (optional): The mean power of a link.
    stats (optional): All that was learned, for the port of that name on an LMMSE Estimator or a Robust ML Detector. They expect a gain near 1.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    Statistics: Gives the antennas. Its Doppler frequency and profile are not learned. Give the ID of a MIMO Channel Statistics block.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Window (frames): The latest frames that count; 0 is all.
    Correct for noise: Takes the pilots' noise out of the covariance.
    Period (frames): Frames between two results.
file_format: 1
