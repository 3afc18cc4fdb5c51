label: MIMO Precoder Codebook
base: false
help: Precoders that a few bits of feedback can name, for CSI feedback, a matrix precoder and
  a feedback follower.
cpp: make_words(...)

parameters:
  n_tx:
    initial: 4
    range: false
    help: The transmit antennas, from 2 to 16.
  streams:
    type: int
    initial: 2
    label: Streams
    help: The streams, fewer than the antennas.
  size:
    type: int
    default: 64
    label: Size
    help: The words, from 2 to 4096.
  distance:
    type: choice
    default: projection
    label: Distance
    options: {projection: Projection, chordal: Chordal, fubini-study: Fubini-Study}
    help: Projection suits the rules of least MSE and least singular value, Fubini-Study mutual
      information, and chordal orthogonal codes.
  phases:
    type: optional array
    default: null
    label: Phases
    hide: part
    help: A whole number for each antenna. None searches for the largest least distance.
  stats:
    type: optional stats
    default: null
    hide: part
    help: Weights the words by the root of its transmit correlation.

attribute: self.values().$name
attributes:
  n_tx: int
  streams: int
  size: int
  distance: {returns: float, help: The least one between two words.}
  phases:
    returns: list[int]
    cpp: std::vector(self.values().phases, self.values().phases + self.values().n_tx)

methods:
  words:
    returns: NDArray[np.complex128]
    cpp: words(self)
    help: The words [size, n_tx, streams].
  __str__: {returns: str, cpp: caption(self)}
  __repr__: {returns: str, cpp: describe(self)}

companion:
  value: ${ mimosm.precoder_codebook(n_tx, streams, size, distance, phases, stats) }
  var_make: self.${id} = ${id} = mimosm.precoder_codebook(${n_tx}, ${streams}, ${size}, "${distance}",
    ${phases}, ${stats})
