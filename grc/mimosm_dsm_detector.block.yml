id: mimosm_dsm_detector
label: DSM Detector
category: '[MIMO]/Detection'
flags: [python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '2'
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: modulation
  label: Modulation
  dtype: string
  default: 'bpsk'
- id: block
  label: Block
  dtype: int
  default: '64'

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }

outputs:
- label: bits
  dtype: byte

asserts:
- ${ 1 <= n_tx <= 8 }
- ${ 1 <= block <= 65536 }
- ${ 'the modulation is one PSK, or one for each slot with - between them' and mimosm.dsm_encoder(n_tx, modulation, 1) }
- ${ 1 <= n_rx <= 64 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.dsm_detector(${n_tx}, ${n_rx}, ${modulation}, ${block})

documentation: |-
  The exact ML detector of differential spatial modulation. It needs no channel estimate, only a channel that stays about the same for two codewords.

  Input:
    rx: one port per receive antenna, with whole frames. A frame_start tag on the first one realigns.

  Output:
    bits: one bit per byte.

  Parameters:
    TX antennas: 1 to 8. RX antennas: 1 to 64.
    Modulation: a PSK for all slots of a codeword, such as qpsk, or one for each, such as bpsk-qpsk.
    Block: codewords per frame, after its reference.

file_format: 1
