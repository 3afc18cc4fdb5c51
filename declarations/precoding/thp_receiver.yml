label: THP Receiver
base: layered_receiver
help: Receives a THP Precoder. Give both the same antennas, modulation, order, method and filter
  bits.

parameters:
  n_tx:
    range: [1, 16]
    help: The transmit antennas, with a layer each.
  n_rx:
    range: false
    help: The receive antennas, at least as many.
  modulation: {like: qam}
  hold:
  ordering:
  noise_var: {default: 1}
  output:
  soft:
  llr_scale:
  llr_clip:
  method: {like: layer_method}
  filter_bits:
  wrap_all:
    type: bool
    default: false
    label: Wrap all layers
    hide: part
    help: Also wraps the layer that the transmitter never wraps, as the thesis does. It adds errors.
  follow:
  known_hold:

inputs:
  rx:
  csi: {vlen: n_rx * n_tx}
  known:
    hide: ${ not follow }
    vlen: n_rx * n_tx
    help: The matrices that the transmitter used, from a CSI Feedback or a Feedback Follower.
      The order and the filter then come from them, so old or coarse feedback causes no interference.
outputs:
  out:
    help: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats. Distances wrap.

checks:
- n_tx <= n_rx <= 64
- output != 'soft' or noise_var > 0
