# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_evm_meter
label: EVM Meter
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: uses, label: Channel uses, dtype: int, default: '1152'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * codebook.n_tx }'}
- {label: soft, dtype: float}
outputs:
- {label: evm, dtype: float, vlen: '${ codebook.n_tx }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ 1 <= n_rx <= 64 }', '${ 1 <= uses <= 2**22 and uses % codebook.slots == 0 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.evm_meter(${codebook}, ${n_rx}, ${uses})'}
documentation: |-
  Each stream's error vector magnitude, behind the MMSE equaliser and against the decisions.

  Input:
    rx: A detector's samples, at a noise variance near 1.
    csi: Its matrices, one for each sample.
    soft: Its soft bits.

  Output:
    evm: In dB, one vector for each frame.

  Parameters:
    Codebook: What the transmitter sends for each label. Give the ID of a MIMO Codebook block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Channel uses: The channel uses of a frame.
file_format: 1
