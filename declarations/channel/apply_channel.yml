label: Apply Channel
help: y = Hx + n, with matrices from a Fading Source or from measurements.

parameters:
  n_tx:
  n_rx:
  noise_var:
    default: 0
    initial: 0
    help: The noise variance per receive antenna, which is 1 / SNR for links of unit power.
  hold:
  seed: {help: The same seed gives the same noise.}

inputs:
  tx:
  csi: {vlen: n_rx * n_tx}
outputs:
  rx:
