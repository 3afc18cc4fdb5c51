label: Antenna Weights
help: Transmit weights for a trellis code. Both schemes raise the received power, and also the
  bit error rate.

parameters:
  stats: {check: stats.n_tx <= 8, help: Gives the antennas and their powers.}
  noise_var:
  method:
    type: choice
    default: equal
    label: Method
    options:
      equal: Equal
      estimate: From the estimate
      statistics: From the statistics
    help: Equal powers, the estimate's strongest direction, or all power to the antenna that is
      best on average.

inputs:
  csi:
    vlen: stats.n_rx * stats.n_tx
    help: An estimate of H[rx][tx] for each channel use.
  var:
    dtype: float
    vlen: stats.n_rx * stats.n_tx
    help: The variances of its errors.
outputs:
  precoder:
    vlen: stats.n_tx ** 2
    help: A diagonal matrix, for a Matrix Precoder behind the encoder.
  csi:
    vlen: stats.n_rx * stats.n_tx
    optional: true
    help: The estimate behind the weights, for a weighted STTC Decoder.
  var:
    dtype: float
    vlen: stats.n_rx * stats.n_tx
    optional: true
    help: The variances of its errors.
