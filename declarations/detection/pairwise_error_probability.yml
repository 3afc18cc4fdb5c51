kind: function
header: robust_ml_detector.h
help: The exact probability that a metric of robust_ml_detector prefers `other` to `sent`.
cpp: pair_error(...)

parameters:
  grid:
  stats:
  noise_var:
    type: noise
    help: A number, one per antenna, or a covariance matrix.
  elements:
    type: ints
    help: The places of the data elements, symbol * n_subcarriers + subcarrier.
  sent:
    type: array
    help: What was sent on them, [element, n_tx].
  other: {type: array, help: The rival of the same shape.}
  metric:
    type: choice
    default: robust
    options: [robust, opt, whitened, mismatched]
    help: The detector's metric.
returns: float
