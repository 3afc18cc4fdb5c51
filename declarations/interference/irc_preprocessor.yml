label: IRC Pre-Processor
help: Combines many antennas into the few inputs of an IRC Receiver, with one matrix for each
  frame. It is for flat channels.

parameters:
  grid: {check: grid.n_pilots and grid.n_data}
  n_rx: {initial: 4, range: [2, 16]}
  noise_var:
  outputs:
    type: int
    default: 2
    label: Outputs
    help: The antennas after combining.
  words:
    type: subspaces
    default: null
    label: Words
    help: None takes the best combination. From a list [word, n_rx, outputs], such as mimosm.pack_subspaces(4,
      2, 16), it takes the word with the highest SINR.

inputs:
  rx: {like: frames}
  csi:
    vlen: n_rx * grid.n_tx
    help: H[rx][tx] for every element, as from an estimator that keeps the pilots.
outputs:
  rx: {count: outputs, help: The frames of the combined antennas.}
  csi: {vlen: outputs * grid.n_tx, optional: true, help: Their matrices.}
  index:
    dtype: float
    optional: true
    help: Each frame's word, or -1.

checks:
- grid.n_tx <= outputs <= n_rx
- words is None or all(len(word) == n_rx and len(word[0]) == outputs for word in words)
