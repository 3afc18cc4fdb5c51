# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_header_parser
label: Header Parser
category: '[MIMO]/Packet'
flags: [python]
parameters:
- {id: burst, label: Format, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * burst.n_tx }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * burst.n_tx }'}
- {label: header, dtype: byte}
asserts: ['${ isinstance(burst, mimosm.burst_format) }', '${ burst.header >= 70 }', '${ 1 <= n_rx <= 64 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.header_parser(${burst}, ${n_rx})'}
documentation: |-
  Decodes each burst's header, and restores a precoder's update tag.

  Input:
    rx: The data of the format's grid, from a Noise Estimator.
    csi: Its matrices.

  Output:
    rx: The payload, for a detector with a noise variance of 1.
    csi: Its matrices.
    header: For a Packet Deframer. After a wrong CRC, it and the csi are zeros.

  Parameters:
    Format: The layout of a burst. Give the ID of a MIMO Burst Format block.
    RX antennas: The receive antennas. The range is 1 to 64.
file_format: 1
