label: CB-DFB Receiver
help: Detects a frame from one reference symbol per transmit antenna, by learning the channel
  from the data. It needs neither the noise variance nor a known scale. Send with a MIMO Mapper
  and a Pilot Insert, whose grid is a Preamble with 1 subcarrier and Block data symbols.

parameters:
  codebook:
    check:
    - codebook.slots == 1
    - "'the codebook is small enough to search' and mimosm.ml_detector(codebook, 1)"
    help: A codebook with one slot.
  n_rx:
  block:
    type: int
    default: 64
    label: Block
    help: Codewords per frame, from twice the transmit antennas; 16 times as many work well. The
      channel must stay the same for a frame.
  passes:
    type: int
    default: 3
    label: Passes
    hide: part
    range: [0, 100]
    help: Rounds of learning. 0 uses the references alone.
  mode:
    type: choice
    default: soft
    label: Mode
    options:
      soft: Soft refinement
      hard: Hard refinement
      cluster: Cluster (published)
    help: Cluster is the published algorithm, for ssk, sm and pairs with PSK. The refinements
      take any codebook, QAM and ESM too. Soft is the default, because the published algorithm
      fails on ordinary channels such as [1 1; 1 -1].
  output:
  soft:
  llr_scale:
  llr_clip:
  track_phase:
    type: bool
    default: false
    label: Track phase
    hide: ${ 'all' if mode == 'cluster' else 'none' }
    passes: ${ False if mode == 'cluster' else track_phase }
    help: Also follow a phase that grows linearly over the frame, as from a frequency offset.

inputs:
  rx: {like: frames}
outputs:
  out:
    help: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats. A frame with NaN, infinity
      or only silence gives zeros.
  csi:
    vlen: n_rx * codebook.n_tx
    optional: true
    help: The estimate of H[rx][tx], row by row, for each frame.
  noise:
    hide: false
    help: The estimate of the noise variance, for each frame.

checks:
- 2 * codebook.n_tx <= block <= 65536
- mode != 'cluster' or 'cluster needs ssk, sm or pairs with PSK; soft and hard take QAM too' and
  mimosm.cbdfb_receiver(codebook, 1, 128, mode=mode)
