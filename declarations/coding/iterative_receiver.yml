label: Iterative Receiver
help: Runs a detector and the LDPC decoder in turn, each with the soft bits of the other. It can also
  estimate the channel again from the decoded data.

parameters:
  codebook:
  code: {like: ldpc, help: The LDPC code. Give it the codebook too.}
  n_rx: {initial: 4}
  noise_var: {like: decoding_noise}
  hold:
  passes: {type: int, default: 4, label: Passes, range: [1, 100], help: The most passes. A block stops once it passes its checks.}
  detector:
    type: choice
    default: ml
    label: Detector
    options: {ml: ML, mmse-pic: MMSE-PIC, ep: EP, kbest: K-best}
    help: ML takes any codebook, and the others take spatial multiplexing.
  iterations: {type: int, default: 10, label: Iterations, hide: part, range: [1, 255], help: Those of the decoder in each pass.}
  weighted:
  verdict: {like: block_verdict}
  per_stream:
    type: bool
    default: false
    label: Code per stream
    hide: part
    help: Each stream of spatial multiplexing sends its own blocks, as the users of an uplink do. The
      output has a block of each in turn.
  grid:
    type: any grid
    default: null
    help: With a grid and statistics, it estimates the channel again after each pass. The inputs then
      cover every element, as from an estimator that keeps the pilots.
  stats:
    type: optional stats
    default: null
    help: What the channel is like. It goes with the grid.

inputs:
  rx:
    help: One port per receive antenna. A frame_start tag on the first one marks the start of a block.
  csi:
  var: {vlen: n_rx * codebook.n_tx}
outputs:
  bits:
  verdict: {like: block_verdict}

checks:
- "'the codebook, the code, the detector and the grid go together' and mimosm.iterative_receiver(codebook,
  code, n_rx, 1, hold, 1, detector, per_stream=per_stream, grid=grid, stats=stats)"
