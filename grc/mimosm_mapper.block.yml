id: mimosm_mapper
label: MIMO Mapper
category: '[MIMO]/Modulation'
flags: [python]

parameters:
- id: codebook
  label: Codebook
  dtype: raw

inputs:
- label: bits
  dtype: byte

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', codebook, 'n_tx') }

asserts:
- ${ isinstance(codebook, mimosm.codebook) }

templates:
  imports: from gnuradio import mimosm
  make: mimosm.mapper(${codebook})

documentation: |-
  Sends the codeword of each label: ESM, SM, spatial multiplexing or any other codebook.

  Input:
    bits: one bit per byte, a label's most significant bit first.

  Output:
    tx: one port per transmit antenna. Together they have a mean energy of 1 per sample.

  Parameters:
    Codebook: the ID of a MIMO Codebook block. It sets the number of ports.

file_format: 1
