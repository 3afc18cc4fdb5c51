# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_wifi_tx
label: Wi-Fi Transmitter
category: '[MIMO]/Standards'
flags: [python]
parameters:
- {id: mcs, label: MCS, dtype: int, default: '0'}
- {id: legacy_rate, label: Legacy rate (Mb/s), dtype: int, default: '0', hide: '${ ''none'' if legacy_rate else ''part'' }'}
- {id: stbc, label: STBC streams, dtype: int, default: '0', hide: '${ ''none'' if stbc else ''part'' }'}
- id: short_guard
  label: Short guard
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: aggregate, label: PDUs per A-MPDU, dtype: int, default: '0', hide: '${ ''none'' if aggregate else ''part'' }'}
- {id: backoff_db, label: Back-off (dB), dtype: real, default: '12'}
- {id: padding, label: Padding, dtype: int, default: '320', hide: part}
- {id: length_tag, label: Length tag, dtype: string, default: packet_len, hide: part}
- {id: max_backlog, label: Largest backlog, dtype: int, default: '0', hide: '${ ''none'' if max_backlog else ''part'' }'}
- {id: scrambler, label: Scrambler, dtype: int, default: '93', hide: part}
inputs:
- {domain: message, id: pdus}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', mcs // 8 + 1 + stbc) }'}
asserts: ['${ 0 <= mcs <= 31 }', '${ legacy_rate in (0, 6, 9, 12, 18, 24, 36, 48, 54) }', '${ 0 <= stbc <= min(mcs // 8 + 1, 3 - mcs // 8) }', '${ 0 <= aggregate <= 64 }', '${ 0 <= backoff_db <= 120 }', '${ 0 <= padding <= 2**22 }', '${ max_backlog >= 0 }', '${ 1 <= scrambler <= 127 }', '${ not legacy_rate or not (mcs or stbc or short_guard or aggregate) }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.wifi_tx(mcs=${mcs}, legacy_rate=${legacy_rate}, stbc=${stbc}, short_guard=${short_guard}, aggregate=${aggregate}, backoff_db=${backoff_db}, padding=${padding}, length_tag=${length_tag}, max_backlog=${max_backlog}, scrambler=${scrambler})
  callbacks: ['set_backoff_db(${backoff_db})']
documentation: |-
  Sends PDUs as frames of 802.11a, g or n at 20 MS/s. It does not listen before it talks, so transmit only over cables or where that is allowed.

  Input:
    pdus: MPDUs without their FCS. One that is empty or too long is refused with a message. A tx_time in its dictionary becomes a tag.

  Output:
    tx: One port per antenna. The first has tx_sob, tx_eob and the length tag.

  Parameters:
    MCS: The modulation and coding scheme of an HT frame, which has mcs // 8 + 1 streams. The range is 0 to 31.
    Legacy rate (Mb/s): One of 6, 9, 12, 18, 24, 36, 48 and 54 sends frames of 802.11a and g. 0 sends HT frames.
    STBC streams: The streams that Alamouti's code puts on two antennas each. There are four antennas at most.
    Short guard: The data has a prefix of 8 samples in place of 16.
    PDUs per A-MPDU: The most waiting PDUs that share one frame. 0 sends no A-MPDU. The range is 0 to 64.
    Back-off (dB): The power of all antennas together, in dB below full scale. Peaks above full scale are clipped. The range is 0 to 120.
    Padding: Zeros after each burst, which flush filters. A quarter as many come before it.
    Length tag: The tag with a burst's length. Give a UHD sink the same name, or call set_length_tag_name on a Soapy sink.
    Largest backlog: The most PDUs that may wait. Further ones are refused and counted. 0 is no limit.
    Scrambler: The first seven bits of the first frame's scrambling. Each later frame takes the next number. The range is 1 to 127.
file_format: 1
