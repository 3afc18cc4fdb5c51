# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_packet_tx
label: MIMO Packet Transmitter
category: '[MIMO]/Packet'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: burst, label: Format, dtype: raw}
- id: coding
  label: Coding
  dtype: enum
  default: 1/2
  options: [1/2, 2/3, 3/4, none, ldpc-1/2, ldpc-2/3, ldpc-3/4, ldpc-5/6, multilevel-1/2, multilevel-2/3, multilevel-3/4]
  option_labels: [Rate 1/2, Rate 2/3, Rate 3/4, No coding, LDPC 1/2, LDPC 2/3, LDPC 3/4, LDPC 5/6, Multilevel 1/2, Multilevel 2/3, Multilevel 3/4]
- {id: mtu, label: MTU (bytes), dtype: int, default: '1500'}
- {id: backoff_db, label: Back-off (dB), dtype: real, default: '12'}
- {id: padding, label: Padding, dtype: int, default: '64', hide: part}
- {id: length_tag, label: Length tag, dtype: string, default: packet_len, hide: part}
- id: precoder
  label: Precoder
  dtype: enum
  default: none
  options: [none, thp]
  option_labels: [No precoder, THP]
  hide: part
- {id: n_rx, label: RX antennas, dtype: int, default: '2', hide: '${ ''none'' if precoder == ''thp'' else ''all'' }'}
- {id: max_backlog, label: Largest backlog, dtype: int, default: '0', hide: '${ ''none'' if max_backlog else ''part'' }'}
inputs:
- {domain: message, id: pdus}
- {domain: message, id: feedback, optional: true, hide: '${ precoder != ''thp'' and not getattr(burst, ''midamble_spacing'', 0) }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', burst, ''n_tx'') }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ isinstance(burst, mimosm.burst_format) }', '${ burst.header >= 70 or burst.midamble_spacing }', '${ 0 <= backoff_db <= 120 }', '${ 0 <= padding <= 2**22 }', '${ max_backlog >= 0 }', '${ codebook.n_tx == burst.n_tx }', '${ burst.payload % codebook.slots == 0 }', '${ burst.midamble_spacing or ''a PDU of the MTU fits in 256 bursts'' and mimosm.packet_framer(burst.payload // codebook.slots * codebook.bits, str(coding), mtu) }', '${ not burst.midamble_spacing or precoder == ''none'' }', '${ not burst.midamble_spacing or ''the format has this mode, and a PDU of the MTU fits a burst'' and mimosm.mimosm_python.adaptive_tx(burst, codebook.name, str(coding), mtu) }', '${ precoder == ''none'' or codebook.name.startswith(''smx'') }', '${ precoder == ''none'' or burst.n_tx <= n_rx <= 64 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.packet_tx(${codebook}, format=${burst}, coding="${coding}", mtu=${mtu}, backoff_db=${backoff_db}, padding=${padding}, length_tag=${length_tag}, precoder="${precoder}", n_rx=${n_rx}, max_backlog=${max_backlog})
  callbacks: ['set_backoff_db(${backoff_db})']
documentation: |-
  Sends PDUs as MIMO bursts. Connect it to a radio's sink.

  Input:
    pdus: Bytes. One above the MTU is refused with a message. A tx_time in its dictionary becomes a tag.
    feedback (optional): The messages of a MIMO Packet Receiver. In an adaptive format, any dictionary with a codebook or a coding.

  Output:
    tx: One port per antenna. The first has tx_sob, tx_eob and the length tag.

  Parameters:
    Codebook: What the transmitter sends for each label. Give the ID of a MIMO Codebook block.
    Format: The layout of a burst. In Python, None is burst_format.ofdm(codebook.n_tx). Give the ID of a MIMO Burst Format block.
    Coding: A rate alone is the convolutional code. LDPC and multilevel coding need an adaptive format.
    MTU (bytes): The most bytes of a PDU.
    Back-off (dB): The power of all antennas together, in dB below full scale. Peaks above full scale are clipped. The range is 0 to 120.
    Padding: Zeros after each burst, which flush filters. A quarter as many come before it.
    Length tag: The tag with a burst's length. Give a UHD sink the same name, or call set_length_tag_name on a Soapy sink.
    Precoder: THP needs the receiver's feedback.
    RX antennas: The receive antennas, for THP.
    Largest backlog: The most PDUs that may wait. Further ones are refused and counted. 0 is no limit.
file_format: 1
