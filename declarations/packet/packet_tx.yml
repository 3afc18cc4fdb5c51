label: MIMO Packet Transmitter
module: modem
help: Sends PDUs as MIMO bursts. Connect it to a radio's sink.

parameters:
  codebook:
  format:
    default: null
    initial: blank
    check: burst.header >= 70
    help: The layout of a burst. In Python, None is burst_format.ofdm(codebook.n_tx).
  coding:
  mtu:
  backoff_db:
  padding:
  length_tag:
  precoder:
    type: choice
    default: none
    label: Precoder
    options: {none: No precoder, thp: THP}
    hide: part
    help: THP needs the receiver's feedback.
  n_rx:
    type: optional int
    dtype: int
    default: null
    hide: ${ 'none' if precoder == 'thp' else 'all' }
    range: false
    help: The receive antennas, for THP.
  max_backlog:

inputs:
  pdus:
    domain: message
    help: Bytes. One above the MTU is refused with a message. A tx_time in its dictionary becomes
      a tag.
  feedback:
    hide: ${ precoder != 'thp' }
    help: The messages of a MIMO Packet Receiver.
outputs:
  tx:
    count: burst.n_tx
    help: One port per antenna. The first has tx_sob, tx_eob and the length tag.

checks:
- codebook.n_tx == burst.n_tx
- burst.payload % codebook.slots == 0
- >-
  'a PDU of the MTU fits in 256 bursts' and mimosm.packet_framer(burst.payload // codebook.slots
  * codebook.bits, str(coding), mtu)
- precoder == 'none' or codebook.name.startswith('smx')
- precoder == 'none' or burst.n_tx <= n_rx <= 64
