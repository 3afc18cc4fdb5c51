label: MIMO Deinterleaver
help: Undoes a MIMO Interleaver, for the samples and their channel estimates together.

parameters:
  n_tx: {range: false, help: The transmit antennas; 0 leaves out csi.}
  n_rx:
  length: {like: packet_length}
  depth:
  variances: {type: bool, default: false, label: Variances, help: Adds the ports var.}

inputs:
  rx:
    help: One port per receive antenna. A frame_start tag on the first one marks the start of
      a block.
  csi:
    hide: ${ n_tx == 0 }
    vlen: max(n_rx * n_tx, 1)
    help: H[rx][tx] for each sample.
  var:
    dtype: float
    hide: ${ not variances }
    vlen: max(n_rx * n_tx, 1)
    help: The variances of its errors.
outputs:
  rx:
    help: The samples, in the order before the interleaver.
  csi:
    hide: ${ n_tx == 0 }
    vlen: max(n_rx * n_tx, 1)
    optional: true
    help: Their matrices.
  var:
    dtype: float
    hide: ${ not variances }
    vlen: max(n_rx * n_tx, 1)
    optional: true
    help: The variances of their errors.

checks:
- int(variances) <= n_tx <= 64
- length * depth * n_rx * max(n_tx, 1) <= 2**25
