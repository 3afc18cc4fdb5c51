label: Beam Selector
help: Picks a precoder from a codebook of rotated DFT beams, and sends the choice as a message.

parameters:
  rule:
    argument: false
    type: choice
    initial: direction
    label: Choose by
    options: {direction: Direction, search: Search over csi}
    help: Whether the input is a direction or csi.
  n_tx: {initial: 4}
  words:
    type: int
    default: 64
    label: Words
    range: [1, 65536]
    help: The size of the codebook.
  streams:
    type: int
    default: 1
    label: Streams
    help: The columns of a precoder, each of length 1.
  offset:
    type: optional real
    default: null
    label: Offset
    hide: ${ 'part' if rule == 'direction' else 'all' }
    check: offset is None or abs(offset) <= 1
    help: Added to the direction. None centres the beams on it.
  n_rx:
    default: 0
    hide: ${ 'none' if rule == 'search' else 'all' }
    passes: ${ n_rx if rule == 'search' else 0 }
    range: false
    help: The receive antennas of the input csi. With 0 the input is a direction.
  period:
    type: int
    default: 1
    label: Period
    check: 1 <= period <= 2**22
    help: Input items per choice. The last of them decides.

inputs:
  in:
    dtype: ${ 'complex' if rule == 'search' else 'float' }
    vlen: n_rx * n_tx if rule == 'search' else 1
    help: The direction from a Reduced-Rank Estimator, which is rounded to a word; or csi, for
      which all words are tried and the largest least singular value of H F wins.
outputs:
  index:
    dtype: float
    optional: true
    help: The word, or -1 if the input is unusable.
  feedback:
    domain: message
    optional: true
    help: A dictionary with update (the period's number, from 1), index, n_tx, streams, and precoder
      row by row. Unusable input sends none.

checks:
- 1 <= streams <= min(n_tx, 16)
- words * n_tx * streams <= 2**22
- rule == 'direction' or streams <= n_rx <= 64

methods:
  precoder:
    parameters:
      index: {type: int, help: The word's number.}
    returns: NDArray[np.complex128]
    cpp: to_numpy(self.precoder(...), self.n_tx(), -1)
    help: One word, [n_tx, streams], with columns of unit length.
