# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_pilot_insert
label: Pilot Insert
category: '[MIMO]/Frame'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
inputs:
- {label: data, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input data'', grid, ''n_tx'') }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', grid, ''n_tx'') }'}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ grid.n_data > 0 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.pilot_insert(${grid})'}
documentation: |-
  Builds whole frames: it puts the data into the grid's data elements, and adds the pilots.

  Input:
    data: One port per transmit antenna, as from a MIMO Mapper.

  Output:
    tx: The elements of each frame, symbol after symbol, subcarrier fastest. A tag on a frame's first data item goes to the frame's start.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
file_format: 1
