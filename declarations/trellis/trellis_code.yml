label: MIMO Trellis Code
base: false
help: A space-time trellis code. Its distances count each antenna's energy as 1.
cpp: make_code(...)

parameters:
  source:
    argument: false
    type: choice
    initial: name
    label: Defined by
    options: {name: Name or generator, table: Label table}
    hide: part
    help: Whether the code is named, or given by a table.
  scheme:
    argument: false
    type: text
    initial: qpsk-8-pcsi
    label: Name
    hide: ${ 'none' if source == 'name' else 'all' }
    help: A name from the command "mimosm list", such as qpsk-8-pcsi, 8psk-16-tsc or qpsk-64-alamouti.
      Or a generator, with a group of digits for each antenna, such as qpsk-20122-22210.
  name:
    field: false
    type: name or array
    help: One of listed_names(); a generator as text, with a group of digits for each antenna,
      as in "20122 22210" or "8psk-424243-420014"; or a generator matrix [antenna, column].
  labels:
    argument: false
    type: array
    initial: '[[[0, 0], [0, 1]], [[1, 0], [1, 1]]]'
    label: Labels
    hide: ${ 'none' if source == 'table' else 'all' }
    help: The array [state, input, antenna], where c is sent as exp(2j pi c/M).
  next_states:
    argument: false
    type: optional array
    default: null
    label: Next states
    hide: ${ 'part' if source == 'table' else 'all' }
    help: The array [state, input]. None is a shift register, (state * inputs + input) % states.
  modulation:
    type: optional text
    dtype: string
    default: null
    initial: bpsk
    label: Modulation
    hide: ${ 'none' if source == 'table' else 'all' }
    help: The PSK, one of bpsk, qpsk, 8psk and 16psk. For a generator, None is the one in its
      text, or else qpsk.

attribute: self.values().$name
attributes:
  name: str
  n_tx: int
  bits: {returns: int, help: Bits per step.}
  slots: {returns: int, help: Channel uses per step.}
  states: int
  tail: {returns: int, help: Steps after each packet.}
  repaired: {returns: bool, help: The source's print has been corrected.}
  doubtful: {returns: bool, help: It may differ from the code that the source meant.}
  hamming_distance:
    returns: int
    cpp: self.values().distances.hamming
    help: The least number of steps in which two paths differ.
  product_distance:
    returns: float
    cpp: self.values().distances.product
    help: The least product of squared distances, at that number.
  free_distance:
    returns: float
    cpp: self.values().distances.free
    help: The least sum of squared distances.
  periodic:
    returns: bool
    cpp: self.values().distances.periodic
    help: Some periodic inputs share one output, so scramble the data.
  next_states:
    returns: NDArray[np.int64]
    cpp: by_branch(self, self.values().next_states)
    help: The array [state, input].
  labels:
    returns: NDArray[np.int64]
    cpp: by_branch(self, self.values().labels)
    help: The array [state, input] of places in points().
  generator:
    returns: NDArray[np.int32] | None
    cpp: generator(self)
    help: The array [antenna, column], or None for a table.

methods:
  from_table:
    static: true
    parameters:
      labels:
        help: The array [state, input, antenna], where c is sent as exp(2j pi c/M), or the labels
          [state, input] of a codebook.
      next_states:
      modulation: {type: text, default: qpsk}
      codebook:
        type: optional codebook
        default: null
        help: The codebook that the labels belong to.
      tail:
        type: int
        default: 0
        help: The least number of steps after a packet. The code may need more.
    returns: trellis_code
    cpp: from_table(...)
    help: A code with any trellis.
  listed_names:
    static: true
    returns: list[str]
    help: The names of the codes.
  points:
    returns: NDArray[np.complex128]
    cpp: points(self)
    help: The distinct codewords, [label, slot, n_tx].
  uses:
    parameters: {packet: null}
    returns: int
    cpp: uses(self, ...)
    help: The channel uses of a packet, its tail included.
  __str__: {returns: str, cpp: self.values().name}
  __repr__: {returns: str, cpp: describe(self)}

companion:
  value: ${ mimosm.trellis_code(scheme) if source == 'name' else mimosm.trellis_code.from_table(labels,
    next_states, modulation) }
  var_make: self.${id} = ${id} = ${ 'mimosm.trellis_code(%s)' % scheme if source == 'name' else
    'mimosm.trellis_code.from_table(%s, %s, %s)' % (labels, next_states, modulation) }
