label: Wi-Fi Transmitter
base: gr::block
help: Sends PDUs as frames of 802.11a, g or n at 20 MS/s. It does not listen before it talks, so
  transmit only over cables or where that is allowed.

parameters:
  mcs:
    type: int
    default: 0
    label: MCS
    range: [0, 31]
    help: The modulation and coding scheme of an HT frame, which has mcs // 8 + 1 streams.
  legacy_rate:
    type: int
    default: 0
    label: Legacy rate (Mb/s)
    hide: ${ 'none' if legacy_rate else 'part' }
    check: legacy_rate in (0, 6, 9, 12, 18, 24, 36, 48, 54)
    help: One of 6, 9, 12, 18, 24, 36, 48 and 54 sends frames of 802.11a and g. 0 sends HT frames.
  stbc:
    type: int
    default: 0
    label: STBC streams
    hide: ${ 'none' if stbc else 'part' }
    check: 0 <= stbc <= min(mcs // 8 + 1, 3 - mcs // 8)
    help: The streams that Alamouti's code puts on two antennas each. There are four antennas at most.
  short_guard:
    type: bool
    default: false
    label: Short guard
    hide: part
    help: The data has a prefix of 8 samples in place of 16.
  aggregate:
    type: int
    default: 0
    label: PDUs per A-MPDU
    hide: ${ 'none' if aggregate else 'part' }
    range: [0, 64]
    help: The most waiting PDUs that share one frame. 0 sends no A-MPDU.
  backoff_db:
  padding: {default: 320}
  length_tag:
  max_backlog:
  scrambler:
    type: int
    default: 93
    label: Scrambler
    hide: part
    range: [1, 127]
    help: The first seven bits of the first frame's scrambling. Each later frame takes the next number.

inputs:
  pdus:
    domain: message
    help: MPDUs without their FCS. One that is empty or too long is refused with a message. A tx_time
      in its dictionary becomes a tag.
outputs:
  tx:
    count: mcs // 8 + 1 + stbc
    help: One port per antenna. The first has tx_sob, tx_eob and the length tag.

checks:
- not legacy_rate or not (mcs or stbc or short_guard or aggregate)

attributes:
  n_tx: int
  rate_mbps: float
  mtu: {returns: int, help: The most bytes of a PDU.}
  backlog: {returns: int, help: The PDUs that wait.}
  refused:
    returns: int
    help: The messages that were empty, too long, no PDUs, or beyond max_backlog.

methods:
  process:
    parameters:
      packets: {type: any, help: A list of bytes objects.}
    returns: NDArray[np.complex64]
    cpp: process(self, ...)
    help: The frames of these PDUs as [antenna, time], without the scheduler.
