help: The base of the detectors with a known channel.

methods:
  set_noise_var:
    parameters: {noise_var: null}
    help: Changes the noise variance.
