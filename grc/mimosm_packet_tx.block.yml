id: mimosm_packet_tx
label: MIMO Packet Transmitter
category: '[MIMO]/Packet'
flags: [python]

parameters:
- id: codebook
  label: Codebook
  dtype: raw
- id: burst
  label: Format
  dtype: raw
- id: coding
  label: Coding
  dtype: enum
  default: 1/2
  options: [1/2, 2/3, 3/4, none]
  option_labels: [Rate 1/2, Rate 2/3, Rate 3/4, No coding]
- id: mtu
  label: MTU (bytes)
  dtype: int
  default: '1500'
- id: backoff_db
  label: Back-off (dB)
  dtype: real
  default: '12'
- id: padding
  label: Padding
  dtype: int
  default: '64'
  hide: part
- id: length_tag
  label: Length tag
  dtype: string
  default: 'packet_len'
  hide: part
- id: precoder
  label: Precoder
  dtype: enum
  default: none
  options: [none, thp]
  option_labels: [No precoder, THP]
  hide: part
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
  hide: ${ 'none' if precoder == 'thp' else 'all' }

inputs:
- domain: message
  id: pdus
- domain: message
  id: feedback
  optional: true
  hide: ${ precoder != 'thp' }

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', burst, 'n_tx') }

asserts:
- ${ isinstance(codebook, mimosm.codebook) }
- ${ isinstance(burst, mimosm.burst_format) }
- ${ codebook.n_tx == burst.n_tx }
- ${ burst.payload % codebook.slots == 0 }
- ${ burst.header >= 70 }
- ${ 'a PDU of the MTU fits in 256 bursts' and mimosm.packet_framer(burst.payload // codebook.slots * codebook.bits, str(coding), mtu) }
- ${ precoder == 'none' or codebook.name.startswith('smx') }
- ${ 0 <= backoff_db <= 120 }
- ${ 0 <= padding <= 2**22 }
- ${ precoder == 'none' or burst.n_tx <= n_rx <= 64 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.packet_tx(${codebook}, ${burst}, "${coding}", ${mtu}, ${backoff_db}, ${padding}, ${length_tag}, "${precoder}", ${n_rx})
  callbacks:
  - set_backoff_db(${backoff_db})

documentation: |-
  Sends PDUs as MIMO bursts. Connect it to a radio's sink.

  Input:
    pdus: bytes. One above the MTU is refused with a message. A tx_time in its dictionary becomes a tag.
    feedback (with THP): the messages of a MIMO Packet Receiver.

  Output:
    tx: one port per antenna. The first has tx_sob, tx_eob and the length tag.

  Parameters:
    Codebook, Format: the IDs of a MIMO Codebook and a MIMO Burst Format.
    Coding: the convolutional code of gr-fec, with a constraint length of 7.
    Back-off: the power of all antennas together, below full scale. Peaks above full scale are clipped.
    Padding: zeros after each burst, which flush filters. A quarter as many come before it.
    Length tag: give a UHD sink the same name, or call set_length_tag_name on a Soapy sink.

file_format: 1
