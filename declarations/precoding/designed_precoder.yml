base: closed_loop_precoder
help: The base of the blocks that find a precoder from the channel.
attributes:
  streams: int

methods:
  set_noise_var:
    parameters: {noise_var: null}
    help: Changes the noise variance.
