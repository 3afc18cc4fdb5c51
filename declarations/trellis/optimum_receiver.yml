label: Optimum Receiver
help: Estimates the channel and decodes a trellis code together. The channel is constant within
  a frame, whose data is one packet with its tail.

parameters:
  code:
  grid:
    help: A preamble, or for OFDM the preset HT40 with the code qpsk-64-alamouti.
  stats:
  noise_var:
  method:
    type: choice
    default: optimum
    label: Method
    options:
      optimum: Optimum
      pilots-first: Optimum (pilots first)
      quasi: Quasi-optimum
      blind: Blind
      smoothed: Smoothed estimate
      mmse: MMSE estimate
      ml: ML estimate
      genie: Genie
    help: Pilots first is better on several subcarriers, and the smoothed estimate is nearly as
      good there and much faster. Quasi-optimum needs no statistics. Blind needs no pilots, but
      a line of sight. Smoothed, MMSE and ML take one estimate as the truth, and the genie takes
      csi.
  rank:
    type: int
    default: 0
    label: Rank
    hide: part
    range: [0, 128]
    help: The modes of the frequency correlation. 0 keeps all but 1e-4 of its power.
  trained:
    type: bool
    default: false
    label: Trained
    help: Learns the mean and the antennas' correlation from earlier frames, at any scale.
  window:
    type: int
    default: 0
    label: Window (frames)
    hide: ${ 'part' if trained else 'all' }
    check: window == 0 or window >= 2
    help: The latest frames that count; 0 is all.
  debias:
    type: bool
    default: false
    label: Correct for noise
    hide: ${ 'part' if trained else 'all' }
    help: Takes the pilots' noise out of the covariance.

inputs:
  rx: {like: frames, count: stats.n_rx}
  csi:
    hide: ${ method != 'genie' }
    vlen: stats.n_rx * stats.n_tx
    help: H[rx][tx] for each subcarrier of each frame.
outputs:
  bits:
    help: One per byte. Give the encoder the packet grid.n_data // code.slots - code.tail.

checks:
- code.n_tx == grid.n_tx == stats.n_tx
- grid.n_data % code.slots == 0 and grid.n_data // code.slots > code.tail
- not trained or method not in ('quasi', 'ml', 'genie')
- >-
  'a blind receiver needs a channel mean' and (stats.k_factor > 0 or trained or method == 'genie'
  or grid.n_pilots and method != 'blind')
- >-
  'the grid has the pilots that this method needs; with several subcarriers, orthogonal ones and
  an orthogonal code along time' and mimosm.optimum_receiver(code, grid, stats, 1, str(method),
  1, trained)
attributes:
  packet:
    returns: int
    help: Steps per frame, without the tail.
  rank: int

methods:
  metrics:
    parameters:
      rx: {type: array, help: Whole frames.}
      bits: {type: array, help: The bits of their packets.}
      csi:
        type: optional array
        default: null
        help: The matrices, for the genie.
    returns: NDArray[np.float32]
    cpp: metrics(self, ...)
    help: What each step adds to the metric if these bits were sent, as [frame, step], up to a
      term that all paths share.
