label: Multilevel Receiver
help: Detects and decodes the levels of a multilevel code in turn, each with the earlier ones known.

parameters:
  code: {like: multilevel}
  n_rx: {initial: 4}
  noise_var: {like: decoding_noise}
  hold:
  iterations: {type: int, default: 40, label: Iterations, hide: part, range: [1, 255], help: The most iterations for a level.}
  weighted:
  verdict: {like: block_verdict}

inputs:
  rx:
    help: One port per receive antenna. A frame_start tag on the first one marks the start of a block.
  csi: {vlen: n_rx * code.codebook.n_tx}
  var: {vlen: n_rx * code.codebook.n_tx}
outputs:
  bits:
  verdict: {like: block_verdict}
