# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_effective_channel
label: Effective Channel
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '4'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: streams, label: Streams, dtype: int, default: '2'}
inputs:
- {label: csi, dtype: complex, vlen: '${ n_rx * n_tx }'}
- {label: precoder, dtype: complex, vlen: '${ n_tx * streams }'}
outputs:
- {label: csi, dtype: complex, vlen: '${ n_rx * streams }'}
asserts: ['${ 1 <= n_rx <= 64 }', '${ 1 <= streams <= n_tx <= 64 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.effective_channel(${n_tx}, ${n_rx}, ${streams})'}
documentation: |-
  The channel that precoded streams see, for any detector.

  Input:
    csi: H[rx][tx], row by row.
    precoder: W[tx][stream], row by row, with the same hold.

  Output:
    csi: The product H W.

  Parameters:
    TX antennas: The transmit antennas.
    RX antennas: The receive antennas. The range is 1 to 64.
    Streams: The streams, up to the transmit antennas.
file_format: 1
