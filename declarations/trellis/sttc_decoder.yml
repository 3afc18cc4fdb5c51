label: STTC Decoder
help: The Viterbi decoder of a space-time trellis code, for a channel that is given or estimated.

parameters:
  code:
  n_rx:
  packet:
  hold:
    hide: ${ 'all' if weighted else 'none' }
    passes: ${ hold if str(weighted) == 'False' else 1 }
  weighted:
    type: bool
    default: false
    label: Weighted
    help: Trusts each antenna by its noise and its estimate's error. It matters when the receive
      antennas differ.
  noise_var:
    default: 1
    hide: ${ 'none' if weighted else 'all' }

inputs:
  rx:
    help: One port per receive antenna. A frame_start tag on the first one marks the start of
      a packet.
  csi: {vlen: n_rx * code.n_tx}
  var:
    dtype: float
    hide: ${ not weighted }
    vlen: n_rx * code.n_tx
    help: The variances of its errors, as from an LMMSE Estimator.
outputs:
  bits:
    help: One per byte, without the tail.
