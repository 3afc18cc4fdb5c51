# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_burst_shaper
label: Burst Shaper
category: '[MIMO]/Sync'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: length, label: Length, dtype: int, default: '2480'}
- {id: backoff_db, label: Back-off (dB), dtype: real, default: '12'}
- {id: padding, label: Padding, dtype: int, default: '64', hide: part}
- {id: length_tag, label: Length tag, dtype: string, default: packet_len, hide: part}
inputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input tx'', n_tx) }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', n_tx) }'}
asserts: ['${ 1 <= n_tx <= 64 }', '${ 1 <= length <= 2**23 }', '${ 0 <= backoff_db <= 120 }', '${ 0 <= padding <= 2**22 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.burst_shaper(${n_tx}, ${length}, backoff_db=${backoff_db}, padding=${padding}, length_tag=${length_tag})
  callbacks: ['set_backoff_db(${backoff_db})']
documentation: |-
  Makes bursts ready for a radio's sink.

  Input:
    tx: Whole bursts, one port per antenna.

  Output:
    tx: One port per antenna. The first has tx_sob, tx_eob and the length tag.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 64.
    Length: The samples of a burst, format.length.
    Back-off (dB): The power of all antennas together, in dB below full scale. Peaks above full scale are clipped. The range is 0 to 120.
    Padding: Zeros after each burst, which flush filters. A quarter as many come before it.
    Length tag: The tag with a burst's length. Give a UHD sink the same name, or call set_length_tag_name on a Soapy sink.
file_format: 1
