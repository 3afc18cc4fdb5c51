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
- {id: datatype, label: Data type, dtype: string, default: '', hide: '${ ''part'' if kind == ''file'' else ''all'' }'}
outputs:
- {label: csi, dtype: complex, vlen: '${ n_rx * n_tx }'}
asserts: ['${ ''the matrices have these antennas'' and mimosm.companion.measured(file if kind == ''file'' else matrices, axes, variable, datatype) == (n_rx, n_tx) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.measured_source(${ file if kind == ''file'' else matrices }, axes=${axes}, variable=${variable}, normalise=${normalise}, datatype=${datatype})'}
documentation: |-
  Plays measured channel matrices in turn, again and again. Connect it to an Apply Channel, whose hold says how long each lasts.

  Output:
    csi: H[rx][tx], row by row.

  Parameters:
    From: Whether the matrices are in a file or in an array.
    File: A NumPy, MATLAB, HDF5 or SigMF file, an Intel 5300 log, text or raw samples. In Python it may also be an array.
    Matrices: The matrices [item][rx][tx].
    TX antennas: The transmit antennas of the matrices.
    RX antennas: The receive antennas of the matrices.
    Axes: The names of the axes, such as item,rx,tx,part. They are not needed if the shape leaves no doubt.
    Variable: One of several arrays in the file, such as H, data.H or csi{2}.
    Unit power: Scales the whole set to a mean power of 1.
    Data type: The type of raw samples whose suffix does not give it, such as cf64 or ci16.
file_format: 1
