label: Statistics Estimator
help: Learns a channel's line of sight, antenna correlation and link powers from the pilots of
  many frames.

parameters:
  grid:
  stats: {help: Gives the antennas. Its Doppler frequency and profile are not learned.}
  noise_var:
    default: 0
    hide: ${ 'none' if debias else 'all' }
  window:
    type: int
    default: 0
    label: Window (frames)
    check: window == 0 or window >= 2
    help: The latest frames that count; 0 is all.
  debias:
    type: bool
    default: false
    label: Correct for noise
    help: Takes the pilots' noise out of the covariance.
  period:
    type: int
    default: 64
    label: Period (frames)
    check: 1 <= period < 2**31
    help: Frames between two results.

inputs:
  rx: {like: frames, count: stats.n_rx}
outputs:
  k:
    dtype: float
    optional: true
    help: For each frame, the latest K factor.
  tx corr:
    dtype: float
    optional: true
    help: The correlation of the first two transmit antennas.
  rx corr: {dtype: float, optional: true, help: The same at the receiver.}
  gain: {dtype: float, optional: true, help: The mean power of a link.}
  stats:
    domain: message
    optional: true
    help: All that was learned, for the port of that name on an LMMSE Estimator or a Robust ML
      Detector. They expect a gain near 1.

checks:
- stats.n_tx == grid.n_tx
- >-
  'the pilots tell the antennas apart, and stats has no link_dopplers' and mimosm.stats_estimator(grid,
  stats)

methods:
  stats: {returns: channel_stats, help: The statistics of all frames so far.}
  gain:
    returns: float
    help: The mean power of a link, which stats() has as 1.
