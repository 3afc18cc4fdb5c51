# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_optimum_receiver
label: Optimum Receiver
category: '[MIMO]/Trellis'
flags: [python]
parameters:
- {id: code, label: Code, dtype: raw}
- {id: grid, label: Grid, dtype: raw}
- {id: stats, label: Statistics, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- id: method
  label: Method
  dtype: enum
  default: optimum
  options: [optimum, pilots-first, quasi, blind, smoothed, mmse, ml, genie]
  option_labels: [Optimum, Optimum (pilots first), Quasi-optimum, Blind, Smoothed estimate, MMSE estimate, ML estimate, Genie]
- {id: rank, label: Rank, dtype: int, default: '0', hide: part}
- id: trained
  label: Trained
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- {id: window, label: Window (frames), dtype: int, default: '0', hide: '${ ''part'' if trained else ''all'' }'}
- id: debias
  label: Correct for noise
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if trained else 'all' }
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', stats, ''n_rx'') }'}
- {label: csi, dtype: complex, vlen: '${ stats.n_rx * stats.n_tx }', hide: '${ method != ''genie'' }'}
outputs:
- {label: bits, dtype: byte}
asserts: ['${ isinstance(code, mimosm.trellis_code) }', '${ isinstance(grid, mimosm.pilot_grid) }', '${ isinstance(stats, mimosm.channel_stats) }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= rank <= 128 }', '${ window == 0 or window >= 2 }', '${ code.n_tx == grid.n_tx == stats.n_tx }', '${ grid.n_data % code.slots == 0 and grid.n_data // code.slots > code.tail }', '${ not trained or method not in (''quasi'', ''ml'', ''genie'') }', '${ ''a blind receiver needs a channel mean'' and (stats.k_factor > 0 or trained or method == ''genie'' or grid.n_pilots and method != ''blind'') }', '${ ''the grid has the pilots that this method needs; with several subcarriers, orthogonal ones and an orthogonal code along time'' and mimosm.optimum_receiver(code, grid, stats, 1, str(method), 1, trained) }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.optimum_receiver(${code}, ${grid}, ${stats}, ${noise_var}, method="${method}", rank=${rank}, trained=${trained}, window=${window}, debias=${debias})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Estimates the channel and decodes a trellis code together. The channel is constant within a frame, whose data is one packet with its tail.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    csi: H[rx][tx] for each subcarrier of each frame.

  Output:
    bits: One per byte. Give the encoder the packet grid.n_data // code.slots - code.tail.

  Parameters:
    Code: The space-time trellis code. Give the ID of a MIMO Trellis Code block.
    Grid: A preamble, or for OFDM the preset HT40 with the code qpsk-64-alamouti. Give the ID of a MIMO Pilot Grid block.
    Statistics: What the channel is like. Give the ID of a MIMO Channel Statistics block.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Method: Pilots first is better on several subcarriers, and the smoothed estimate is nearly as good there and much faster. Quasi-optimum needs no statistics. Blind needs no pilots, but a line of sight. Smoothed, MMSE and ML take one estimate as the truth, and the genie takes csi.
    Rank: The modes of the frequency correlation. 0 keeps all but 1e-4 of its power. The range is 0 to 128.
    Trained: Learns the mean and the antennas' correlation from earlier frames, at any scale.
    Window (frames): The latest frames that count; 0 is all.
    Correct for noise: Takes the pilots' noise out of the covariance.
file_format: 1
