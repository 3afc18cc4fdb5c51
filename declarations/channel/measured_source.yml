label: Measured Channel Source
help: Plays measured channel matrices in turn, again and again. Connect it to an Apply Channel,
  whose hold says how long each lasts.
cpp: make_measured(...)

parameters:
  kind:
    argument: false
    type: choice
    initial: file
    label: From
    options: {file: File, array: Array}
    help: Whether the matrices are in a file or in an array.
  file:
    type: file
    dtype: file_open
    initial: ''
    label: File
    hide: ${ 'none' if kind == 'file' else 'all' }
    passes: ${ file if kind == 'file' else matrices }
    help: A NumPy, MATLAB, HDF5 or SigMF file, an Intel 5300 log, text or raw samples. In Python it
      may also be an array.
  matrices:
    argument: false
    type: any
    initial: '[[[1, 0], [0, 1]]]'
    label: Matrices
    hide: ${ 'all' if kind == 'file' else 'none' }
    help: The matrices [item][rx][tx].
  n_tx: {argument: false, range: false, help: The transmit antennas of the matrices.}
  n_rx: {argument: false, range: false, help: The receive antennas of the matrices.}
  axes:
    type: optional text
    dtype: string
    default: null
    initial: ''
    label: Axes
    hide: part
    help: The names of the axes, such as item,rx,tx,part. They are not needed if the shape
      leaves no doubt.
  variable:
    type: optional text
    dtype: string
    default: null
    initial: ''
    label: Variable
    hide: part
    help: One of several arrays in the file, such as H, data.H or csi{2}.
  normalise:
    type: bool
    default: true
    label: Unit power
    hide: part
    help: Scales the whole set to a mean power of 1.
  datatype:
    type: optional text
    dtype: string
    default: null
    initial: ''
    label: Data type
    hide: ${ 'part' if kind == 'file' else 'all' }
    help: The type of raw samples whose suffix does not give it, such as cf64 or ci16.
outputs:
  csi:
    vlen: n_rx * n_tx
    help: H[rx][tx], row by row.

checks:
- >-
  'the matrices have these antennas' and mimosm.companion.measured(file if kind == 'file' else
  matrices, axes, variable, datatype) == (n_rx, n_tx)
attributes:
  n_rx: int
  n_tx: int
  size: {returns: int, help: The number of matrices.}
