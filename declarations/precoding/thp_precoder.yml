label: THP Precoder
base: closed_loop_precoder
help: 'Tomlinson-Harashima precoding: cancels, layer by layer, the interference that the channel
  will add.'

parameters:
  n_tx:
    range: [1, 16]
    help: The transmit antennas, with a layer each.
  n_rx:
    range: false
    help: The receive antennas, at least as many.
  modulation: {like: qam}
  hold: {like: loop_hold}
  ordering:
  method: {like: layer_method}
  noise_var:
    default: 1
    hide: ${ 'none' if method == 'mmse' else 'all' }
  filter_bits:
  feedback:
  subcarriers: {like: loop_subcarriers}

inputs:
  bits: {help: One bit per byte; antenna 0's symbol first.}
  csi: {like: loop_csi}
  feedback:
outputs:
  tx:
    help: One port per transmit antenna, with a total mean power of 1.

checks:
- n_tx <= n_rx <= 64
attributes:
  bits: {returns: int, help: Bits per vector.}
