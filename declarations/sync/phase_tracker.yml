label: Phase Tracker
help: Estimates each burst's channel, and follows the phase and the sampling clock by the pilots.

parameters:
  format:
  n_rx:
  phase:
    type: choice
    default: common
    label: Oscillators
    options:
      common: One at each end
      independent: One per transmitter
      fixed: No tracking
    help: Whether the transmit antennas share an oscillator. If they do not, their phases against
      the first go into the csi.
  track_clock:
    type: bool
    default: true
    label: Track the clock
    help: Also takes out the drift of the sampling clock.
  whiten: {like: reject_interference}

inputs:
  rx:
    help: Whole bursts, from an OFDM Demodulator or a Symbol Sampler.
outputs:
  rx: {help: Every element.}
  csi: {vlen: n_rx * burst.n_tx, optional: true, help: The matrix of each.}
  clock:
    dtype: float
    optional: true
    help: For each burst, the clock's offset in ppm.
  offset:
    dtype: float
    optional: true
    help: For each burst, the frequency that was left, in cycles per sample.
