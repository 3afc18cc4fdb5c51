kind: function
header: core/irc_bounds.h
help: The SINR of IRC for each channel.
cpp: sinr(...)

parameters:
  h:
    type: array
    help: The wanted channels, [channel, n_rx].
  assumed:
    type: array
    help: The interferer's channels, against which IRC is designed.
  noise_var:
  actual:
    type: optional array
    default: null
    help: The interferer's channels on the element, such as a column under its unprecoded pilot.
      None is the assumed ones.
returns: NDArray[np.float64]
