id: mimosm_header_parser
label: Header Parser
category: '[MIMO]/Packet'
flags: [python]

parameters:
- id: burst
  label: Format
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * burst.n_tx }

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * burst.n_tx }
- label: header
  dtype: byte

asserts:
- ${ isinstance(burst, mimosm.burst_format) }
- ${ 1 <= n_rx <= 64 }
- ${ burst.header >= 70 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.header_parser(${burst}, ${n_rx})

documentation: |-
  Decodes each burst's header, and restores a precoder's update tag.

  Input:
    rx, csi: the data of the format's grid, from a Noise Estimator.

  Output:
    rx, csi: the payload, for a detector with a noise variance of 1.
    header: for a Packet Deframer. After a wrong CRC, it and the csi are zeros.

  Parameters:
    Format: the ID of a MIMO Burst Format.

file_format: 1
