# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_dsm_detector
label: DSM Detector
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: modulation, label: Modulation, dtype: string, default: bpsk}
- {id: block, label: Block, dtype: int, default: '64'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {label: bits, dtype: byte}
asserts: ['${ 1 <= n_tx <= 8 }', '${ 1 <= n_rx <= 64 }', '${ ''the modulation is one PSK, or one for each slot with - between them'' and mimosm.dsm_encoder(n_tx, modulation, 1) }', '${ 1 <= block <= 65536 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.dsm_detector(${n_tx}, ${n_rx}, modulation=${modulation}, block=${block})'}
documentation: |-
  The exact ML detector of differential spatial modulation. It needs no channel estimate, only a channel that stays about the same for two codewords.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.

  Output:
    bits: One bit per byte.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 8.
    RX antennas: The receive antennas. The range is 1 to 64.
    Modulation: A PSK for all slots of a codeword, such as qpsk, or one for each, such as bpsk-qpsk.
    Block: Codewords per frame, after its reference. The range is 1 to 65536.
file_format: 1
