id: mimosm_evm_meter
label: EVM Meter
category: '[MIMO]/Detection'
flags: [python]

parameters:
- id: codebook
  label: Codebook
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: uses
  label: Channel uses
  dtype: int
  default: '1152'

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * codebook.n_tx }
- label: soft
  dtype: float

outputs:
- label: evm
  dtype: float
  vlen: ${ codebook.n_tx }

asserts:
- ${ isinstance(codebook, mimosm.codebook) }
- ${ 1 <= n_rx <= 64 }
- ${ 1 <= uses <= 2**22 and uses % codebook.slots == 0 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.evm_meter(${codebook}, ${n_rx}, ${uses})

documentation: |-
  Each stream's error vector magnitude, behind the MMSE equaliser and against the decisions.

  Input:
    rx, csi: a detector's inputs, at a noise variance near 1. soft: its soft bits.

  Output:
    evm: in dB, one vector for each frame.

  Parameters:
    Channel uses: per frame.

file_format: 1
