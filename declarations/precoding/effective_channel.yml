label: Effective Channel
help: The channel that precoded streams see, for any detector.

parameters:
  n_tx: {initial: 4, range: false}
  n_rx:
  streams:
    type: int
    initial: 2
    label: Streams
    help: The streams, up to the transmit antennas.

inputs:
  csi:
    vlen: n_rx * n_tx
    help: H[rx][tx], row by row.
  precoder:
    vlen: n_tx * streams
    help: W[tx][stream], row by row, with the same hold.
outputs:
  csi: {vlen: n_rx * streams, help: The product H W.}

checks:
- 1 <= streams <= n_tx <= 64
