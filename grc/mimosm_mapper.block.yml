# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_mapper
label: MIMO Mapper
category: '[MIMO]/Modulation'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
inputs:
- {label: bits, dtype: byte}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', codebook, ''n_tx'') }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.mapper(${codebook})'}
documentation: |-
  Sends the codeword of each label: ESM, SM, spatial multiplexing or any other codebook.

  Input:
    bits: One bit per byte, a label's most significant bit first.

  Output:
    tx: One port per transmit antenna. Together they have a mean energy of 1 per sample.

  Parameters:
    Codebook: What the transmitter sends for each label. Give the ID of a MIMO Codebook block.
file_format: 1
