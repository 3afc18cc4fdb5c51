help: The base of thp_receiver and vblast_detector.
attributes:
  bits: {returns: int, help: Bits per vector.}

methods:
  set_noise_var:
    parameters: {noise_var: null}
    help: Changes the noise variance.
