# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_header_insert
label: Header Insert
category: '[MIMO]/Packet'
flags: [python]
parameters:
- {id: burst, label: Format, dtype: raw}
inputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input tx'', burst, ''n_tx'') }'}
- {label: header, dtype: byte}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', burst, ''n_tx'') }'}
asserts: ['${ isinstance(burst, mimosm.burst_format) }', '${ burst.header >= 70 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.header_insert(${burst})'}
documentation: |-
  Puts a protected header before each burst's payload. It also carries a precoder's update tag.

  Input:
    tx: The payload.
    header: From a Packet Framer.

  Output:
    tx: For a Pilot Insert with format.grid.

  Parameters:
    Format: The layout of a burst. Give the ID of a MIMO Burst Format block.
file_format: 1
