id: mimosm_header_insert
label: Header Insert
category: '[MIMO]/Packet'
flags: [python]

parameters:
- id: burst
  label: Format
  dtype: raw

inputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', burst, 'n_tx') }
- label: header
  dtype: byte

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', burst, 'n_tx') }

asserts:
- ${ isinstance(burst, mimosm.burst_format) }
- ${ burst.header >= 70 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.header_insert(${burst})

documentation: |-
  Puts a protected header before each burst's payload. It also carries a precoder's update tag.

  Input:
    tx: the payload. header: from a Packet Framer.

  Output:
    tx: for a Pilot Insert with format.grid.

  Parameters:
    Format: the ID of a MIMO Burst Format.

file_format: 1
