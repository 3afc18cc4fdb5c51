# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_measured_source
label: Measured Channel Source
category: '[MIMO]/Channel'
flags: [python]
parameters:
- id: kind
  label: From
  dtype: enum
  default: file
  options: [file, array]
  option_labels: [File, Array]
- {id: file, label: File, dtype: file_open, default: '', hide: '${ ''none'' if kind == ''file'' else ''all'' }'}
- {id: matrices, label: Matrices, dtype: raw, default: '[[[1, 0], [0, 1]]]', hide: '${ ''all'' if kind == ''file'' else ''none'' }'}
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: axes, label: Axes, dtype: string, default: '', hide: part}
- {id: variable, label: Variable, dtype: string, default: '', hide: part}
- id: normalise
  label: Unit power
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
outputs:
- {label: csi, dtype: complex, vlen: '${ n_rx * n_tx }'}
asserts: ['${ ''the matrices have these antennas'' and mimosm.companion.measured(file if kind == ''file'' else matrices, axes, variable) == (n_rx, n_tx) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.measured_source(${ file if kind == ''file'' else matrices }, axes=${axes}, variable=${variable}, normalise=${normalise})'}
documentation: |-
  Plays measured channel matrices in turn, again and again. Connect it to an Apply Channel, whose hold says how long each lasts.

  Output:
    csi: H[rx][tx], row by row.

  Parameters:
    From: Whether the matrices are in a file or in an array.
    File: A file in .npy, .npz, .mat or SigMF form. In Python it may also be an array.
    Matrices: The matrices [item][rx][tx].
    TX antennas: The transmit antennas of the matrices.
    RX antennas: The receive antennas of the matrices.
    Axes: The names of the axes, such as item,rx,tx,part. They are not needed if the last two are rx and tx.
    Variable: One of several arrays in the file.
    Unit power: Scales the whole set to a mean power of 1.
file_format: 1
