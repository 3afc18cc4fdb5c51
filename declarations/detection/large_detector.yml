help: The base of the detectors for up to 16 streams.

methods:
  set_noise_var:
    parameters: {noise_var: null}
    help: Changes the noise variance.
