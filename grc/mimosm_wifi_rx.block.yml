# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_wifi_rx
label: Wi-Fi Receiver
category: '[MIMO]/Standards'
flags: [python]
parameters:
- {id: n_rx, label: RX antennas, dtype: int, default: '1'}
- id: detector
  label: Detector
  dtype: enum
  default: auto
  options: [auto, mmse, ml, kbest]
  option_labels: [Automatic, MMSE, ML, K-best]
- id: whiten
  label: Whiten
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: k, label: Paths, dtype: int, default: '16', hide: part}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {domain: message, id: pdus, optional: true}
- {domain: message, id: frames, optional: true}
asserts: ['${ 1 <= n_rx <= 16 }', '${ 1 <= k <= 1024 }', '${ n_rx > 1 or not whiten }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.wifi_rx(n_rx=${n_rx}, detector="${detector}", whiten=${whiten}, k=${k})'}
documentation: |-
  Decodes 802.11a, g and n at 20 MHz, with one to four streams, both guard intervals, STBC and A-MPDU. It counts and skips what it cannot decode.

  Input:
    rx: One port per receive antenna, at 20 MS/s.

  Output:
    pdus (optional): Each MPDU with a good FCS, without that FCS. Its dictionary is the frame's, and has the channel as [56 subcarriers, n_rx, n_tx].
    frames (optional): A dictionary for each frame, decoded or not, with start, rate_mbps, mcs, streams, good, bad, snr_db and frequency_offset. It holds no address and no payload.

  Parameters:
    RX antennas: The receive antennas. A frame needs one for each stream. The range is 1 to 16.
    Detector: What separates several streams. Automatic is ML where that is cheap, as for two streams, and otherwise K-best.
    Whiten: Rejects an interferer that is there during the training, if there are antennas to spare.
    Paths: The paths that K-best keeps. The range is 1 to 1024.
file_format: 1
