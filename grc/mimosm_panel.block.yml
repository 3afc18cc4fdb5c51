# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_panel
label: MIMO Antenna Panel
category: '[MIMO]/Channel'
flags: [show_id, python]
parameters:
- {id: rows, label: Rows, dtype: int, default: '1'}
- {id: columns, label: Columns, dtype: int, default: '2'}
- {id: slants, label: Slants (degrees), dtype: raw, default: '[0]'}
- id: pattern
  label: Pattern
  dtype: enum
  default: isotropic
  options: [isotropic, sector]
  option_labels: [Isotropic, Sector]
- {id: orientation, label: Orientation (degrees), dtype: raw, default: None, hide: '${ ''part'' if orientation is None else ''none'' }'}
- {id: spacing, label: Spacing (wavelengths), dtype: raw, default: '[0.5, 0.5]', hide: part}
value: ${ mimosm.panel(rows, columns, slants, pattern, orientation, spacing) }
templates: {imports: from gnuradio import mimosm, var_make: 'self.${id} = ${id} = mimosm.panel(${rows}, ${columns}, ${slants}, "${pattern}", ${orientation}, ${spacing})'}
documentation: |-
  A rectangular array for a CDL channel, with up to 64 elements. They are numbered (slant * columns + column) * rows + row, with row 0 at the top.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes rows, columns, slants, pattern, orientation, spacing, n_elements.

  Parameters:
    Rows: The places above each other.
    Columns: The places beside each other.
    Slants (degrees): The polarisation of the one or two elements at each place, in degrees. 0 is vertical, and usual pairs are (45, -45) and (0, 90).
    Pattern: A sector element has 8 dBi and is 65 degrees wide, as in 3GPP TR 38.901.
    Orientation (degrees): Bearing, downtilt and roll, in degrees. None faces the other end, which is (0, 0, 0) for a base station and (180, 0, 0) for a terminal.
    Spacing (wavelengths): The vertical and the horizontal distance between places, in wavelengths.
file_format: 1
