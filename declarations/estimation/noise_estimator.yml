label: Noise Estimator
help: Measures each antenna's noise on the pilots, and scales that antenna to a noise variance
  of 1.

parameters:
  grid: {check: grid.n_pilots > 0}
  n_rx:
  keep_pilots:
    help: The outputs cover every element, as an IRC receiver needs.
  unit_power:
    type: bool
    default: false
    label: Unit Power
    help: Leaves the antennas with equal noise and a mean power of 1 instead, for a receiver that
      measures the noise itself.
  training:
    type: int
    default: 0
    label: Training symbols
    check: training >= 0
    help: The first symbols of a frame, if the csi was estimated from them, as a Phase Tracker's is
      from format.training_symbols. Each element is then scaled by its own noise, with the error and
      the age of that estimate and any spur. With 0, all elements count as alike.

inputs:
  rx:
    help: Whole frames, one port per receive antenna.
  csi:
    vlen: n_rx * grid.n_tx
    help: H[rx][tx] for every element.
outputs:
  rx:
    help: The data, scaled.
  csi:
    vlen: n_rx * grid.n_tx
    optional: true
    help: Its matrices, scaled alike.
  snr:
    dtype: float
    optional: true
    help: In dB, for each frame.
  weights:
    dtype: float
    optional: true
    multiplicity: ${ int(training > 0) }
    help: Only with training symbols. For each element, the share of its SNR that age and spurs leave.
