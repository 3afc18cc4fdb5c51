label: MIMO Codebook
base: false
help: What is sent for each label. The mean energy per channel use is 1.
cpp: false

parameters:
  source:
    argument: false
    type: choice
    initial: name
    label: Defined by
    options: {name: Name, points: Own points}
    hide: part
    help: Whether the codebook is named, or given by its points.
  scheme:
    argument: false
    type: text
    initial: esm-4tx8b
    label: Name
    hide: ${ 'none' if source == 'name' else 'all' }
    help: A name in any letter case, such as esm-4tx8b, esm-type2-10, msm-10, ssk-8tx, sm-4tx-16qam,
      qsm-4tx-16qam, gsm-4tx-2-qpsk, smx-2tx-qpsk, pairs-5tx-bpsk, alamouti-qpsk, ostbc-4tx-r34-qpsk
      or stbcsm-4tx-qpsk. The command "mimosm list" shows them all.
  name:
    type: name or array
    default: ...
    field: false
    help: A name in any letter case, such as esm-4tx8b, sm-4tx-16qam, smx-2tx-qpsk or alamouti-qpsk. The
      command "mimosm list" shows them all. The points may stand here too.
  points:
    type: array
    default: ...
    initial: '[[1, 0], [-1, 0], [0, 1], [0, -1]]'
    label: Points
    hide: ${ 'none' if source == 'points' else 'all' }
    help: A power of two of distinct codewords, at any scale, as [label], [label][antenna] or
      [label][slot][antenna].

attributes:
  name: str
  n_tx: int
  bits: {returns: int, help: Bits per codeword.}
  slots: {returns: int, help: Channel uses per codeword.}
  code_symbols:
    returns: int
    help: The symbols in a codeword of an orthogonal code, and 0 for other codebooks.
  grid_energy:
    returns: float
    help: Mean energy per channel use before scaling, with QAM at odd coordinates.

methods:
  listed_names:
    static: true
    returns: list[str]
    help: The enhanced and multistream schemes for up to 8 antennas.
  points:
    parameters:
      labels:
        type: optional array
        default: null
        help: The labels whose codewords are wanted. None is all.
    returns: NDArray[np.complex64]
    cpp: points(self, ...)
    help: The codewords [label, slot, n_tx].
  __str__: {returns: str, cpp: self.name()}
  __repr__: {returns: str, cpp: describe(self)}
also: bind_codebook_constructors(type)

companion:
  value: ${ mimosm.codebook(scheme if source == 'name' else points) }
  var_make: self.${id} = ${id} = mimosm.codebook(${ scheme if source == 'name' else points })
