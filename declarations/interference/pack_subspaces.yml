kind: function
header: core/irc_preprocessor.h
help: Words [size, n_rx, outputs] for irc_preprocessor, spread apart in chordal distance.
cpp: pack(...)

parameters:
  n_rx: {range: [2, 16]}
  outputs: {type: int, help: The antennas after combining.}
  size: {type: int, help: The number of words.}
  seed:
returns: NDArray[np.complex128]
