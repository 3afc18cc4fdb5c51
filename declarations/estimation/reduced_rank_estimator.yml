label: Reduced-Rank Estimator
help: Fits the channel with a few delay taps, and with polynomials over time and over the arrays.
  It suits a linear transmit array with a narrow spread of angles, and finds the direction of
  departure.

parameters:
  grid:
    help: The frame. It needs orthogonal pilots on every subcarrier, as the preamble preset has.
  n_rx:
  taps:
    type: int
    initial: 1
    label: Delay taps
    help: The delays run from 0 to this less 1, in samples of the FFT.
  tx_order:
    type: int
    initial: 2
    label: TX order
    help: The polynomials over the transmit array.
  blocks:
    type: int
    default: 1
    label: Frames per window
    help: The frames of a window, from 1 to 64. The channel is taken as constant within a frame.
  time_order:
    type: int
    default: 1
    label: Time order
    help: The polynomials over time.
  rx_order:
    type: int
    default: 0
    label: RX order
    hide: part
    help: The polynomials over the receive array; 0 keeps all.
  fft_size:
    type: int
    default: 0
    label: FFT size
    hide: part
    help: 0 is the span of the grid's subcarriers.
  iterations:
    type: int
    default: 0
    label: Iterations
    hide: part
    range: [0, 100]
    help: The rounds of the alternating fit of the direction.
  start:
    type: optional real
    default: null
    label: Start direction
    hide: part
    check: start is None or abs(start) <= 0.5
    help: The direction from which the fit starts. None starts from the phase between neighbouring
      antennas, which needs no rounds.
  keep_pilots:

inputs:
  rx: {like: frames}
outputs:
  rx: {help: The data elements.}
  csi: {like: estimate}
  direction:
    dtype: float
    optional: true
    help: spacing x sin(angle), in wavelengths, for each window. NaN if the pilots are unusable.

checks:
- 1 <= taps <= min(grid.n_subcarriers, 1024)
- 1 <= tx_order <= grid.n_tx
- 1 <= time_order <= blocks <= 64
- 0 <= rx_order <= n_rx
- fft_size == 0 or grid.subcarriers[-1] - grid.subcarriers[0] < fft_size <= 65536
- >-
  'the grid has orthogonal pilots on every subcarrier, as a preamble has' and mimosm.reduced_rank_estimator(grid,
  1, 1, 1, keep_pilots=True)

methods:
  mse:
    parameters:
      stats:
      noise_var:
      direction:
        type: optional real
        default: null
        help: The known direction. None is that of tx_corr.
    returns: float
    help: The predicted error per entry of H.
