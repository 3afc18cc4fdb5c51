# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_packet_detector
label: Packet Detector
category: '[MIMO]/Packet'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: uses, label: Channel uses, dtype: int, default: '1152'}
- id: coding
  label: Coding
  dtype: enum
  default: 1/2
  options: [1/2, 2/3, 3/4, none]
  option_labels: [Rate 1/2, Rate 2/3, Rate 3/4, No coding]
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * codebook.n_tx }'}
- {label: header, dtype: byte}
outputs:
- {label: soft, dtype: float}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ ''the codebook is small enough to search'' and mimosm.ml_detector(codebook, 1) }', '${ 1 <= n_rx <= 64 }', '${ uses >= 16 and uses % codebook.slots == 0 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.packet_detector(${codebook}, ${n_rx}, ${uses}, coding="${coding}")'}
documentation: |-
  An ML detector for the payload of bursts, which also uses the known zeros after a short PDU.

  Input:
    rx: From a Header Parser, at a noise variance of 1.
    csi: Its matrices, one for each sample.
    header: Its header.

  Output:
    soft: Soft bits for a Packet Deframer.

  Parameters:
    Codebook: What the transmitter sends for each label. Give the ID of a MIMO Codebook block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Channel uses: Those of a burst's payload, format.payload.
    Coding: The rate of the convolutional code of constraint length 7, which is punctured to it.
file_format: 1
