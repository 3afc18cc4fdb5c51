label: IRC Receiver
help: Rejects co-channel interference. It learns the interference's covariance from what the nearby
  pilots leave over.

parameters:
  grid: {check: grid.n_pilots and grid.n_data}
  n_rx: {range: [2, 16]}
  noise_var:
    help: The noise variance per receive antenna, without the interference.
  window:
    type: int
    default: 0
    label: Window
    hide: ${ 'none' if method in ('moving', 'blocks') else 'all' }
    passes: ${ window if method in ('moving', 'blocks') else 0 }
    help: Pilots per covariance. 0 chooses 1 to 4 times the antennas, for each frame.
  method:
    type: choice
    default: moving
    label: Covariance
    options:
      moving: Moving average
      blocks: Block average
      all: All pilots
      none: No rejection
    help: The moving average takes the nearest pilots. The others are baselines.
  loading:
    type: choice
    default: noise
    label: Loading
    options: {noise: Noise variance, condition: Inverse condition (published)}
    hide: part
    help: The diagonal loading. The published rule, by the condition number, depends on the input's
      scale and needs two antennas.
  whiten:
    type: bool
    default: false
    label: Whiten
    help: Puts out whitened samples and their csi, in place of symbols.
  prefix:
    type: int
    default: 72
    label: Prefix
    hide: part
    help: The choice of the window assumes paths that fill a prefix of this many samples.
  fft_size:
    type: int
    default: 1024
    label: FFT size
    hide: part
    help: The FFT size that goes with that prefix.

inputs:
  rx: {like: frames}
  csi:
    vlen: n_rx * grid.n_tx
    help: H[rx][tx] for every element, as from an estimator that keeps the pilots.
outputs:
  out:
    dtype: false
    count: n_rx if whiten else getattr(grid, 'n_tx', None)
    help: Each stream's symbols with unit gain, for a Demapper. When it whitens, each antenna's
      data, for a detector with a noise variance of 1.
  aux:
    dtype: ${ 'complex' if whiten else 'float' }
    vlen: n_rx * grid.n_tx if whiten else 1
    optional: true
    help: The variances of the symbols, or the csi of the whitened data.
    multiplicity: ${ 1 if whiten else mimosm.companion.ports(id, 'aux', grid, 'n_tx') }
  window:
    dtype: float
    optional: true
    help: For each frame, the window.
  inr:
    dtype: float
    optional: true
    help: For each frame, the linear interference-to-noise ratio.

checks:
- 0 <= window <= grid.n_pilots
- loading == 'noise' or n_rx == 2
- 1 <= prefix <= fft_size <= 65536

methods:
  window_for:
    parameters:
      inr:
        type: real
        help: The interference-to-noise ratio, linear.
    returns: int
    help: The window that it takes at this ratio.
  mse:
    parameters:
      interferer_var: {type: real, help: The interferer's power.}
      power_var: {type: real, default: 0, help: The variance of the interferer's |x|^2.}
    returns: float
    help: The covariance's mean squared error, with a fixed window.
