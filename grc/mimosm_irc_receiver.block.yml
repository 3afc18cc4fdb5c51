# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_irc_receiver
label: IRC Receiver
category: '[MIMO]/Interference'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- {id: window, label: Window, dtype: int, default: '0', hide: '${ ''none'' if method in (''moving'', ''blocks'') else ''all'' }'}
- id: method
  label: Covariance
  dtype: enum
  default: moving
  options: [moving, blocks, all, none]
  option_labels: [Moving average, Block average, All pilots, No rejection]
- id: loading
  label: Loading
  dtype: enum
  default: noise
  options: [noise, condition]
  option_labels: [Noise variance, Inverse condition (published)]
  hide: part
- id: whiten
  label: Whiten
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- {id: prefix, label: Prefix, dtype: int, default: '72', hide: part}
- {id: fft_size, label: FFT size, dtype: int, default: '1024', hide: part}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * grid.n_tx }'}
outputs:
- {label: out, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output out'', n_rx if whiten else getattr(grid, ''n_tx'', None)) }'}
- {label: aux, dtype: '${ ''complex'' if whiten else ''float'' }', vlen: '${ n_rx * grid.n_tx if whiten else 1 }', multiplicity: '${ 1 if whiten else mimosm.companion.ports(id, ''aux'', grid, ''n_tx'') }', optional: true}
- {label: window, dtype: float, optional: true}
- {label: inr, dtype: float, optional: true}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ grid.n_pilots and grid.n_data }', '${ 2 <= n_rx <= 16 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= window <= grid.n_pilots }', '${ loading == ''noise'' or n_rx == 2 }', '${ 1 <= prefix <= fft_size <= 65536 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.irc_receiver(${grid}, ${n_rx}, ${noise_var}, window=${ window if method in ('moving', 'blocks') else 0 }, method="${method}", loading="${loading}", whiten=${whiten}, prefix=${prefix}, fft_size=${fft_size})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Rejects co-channel interference. It learns the interference's covariance from what the nearby pilots leave over.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    csi: H[rx][tx] for every element, as from an estimator that keeps the pilots.

  Output:
    out: Each stream's symbols with unit gain, for a Demapper. When it whitens, each antenna's data, for a detector with a noise variance of 1.
    aux (optional): The variances of the symbols, or the csi of the whitened data.
    window (optional): For each frame, the window.
    inr (optional): For each frame, the linear interference-to-noise ratio.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    RX antennas: The receive antennas. The range is 2 to 16.
    Noise variance: The noise variance per receive antenna, without the interference.
    Window: Pilots per covariance. 0 chooses 1 to 4 times the antennas, for each frame.
    Covariance: The moving average takes the nearest pilots. The others are baselines.
    Loading: The diagonal loading. The published rule, by the condition number, depends on the input's scale and needs two antennas.
    Whiten: Puts out whitened samples and their csi, in place of symbols.
    Prefix: The choice of the window assumes paths that fill a prefix of this many samples.
    FFT size: The FFT size that goes with that prefix.
file_format: 1
