label: MIMO Packet Transmitter
module: modem
help: Sends PDUs as MIMO bursts. Connect it to a radio's sink.

parameters:
  codebook:
  format:
    default: null
    initial: blank
    check: burst.header >= 70 or burst.midamble_spacing
    help: The layout of a burst. In Python, None is burst_format.ofdm(codebook.n_tx).
  coding:
    options:
      1/2: Rate 1/2
      2/3: Rate 2/3
      3/4: Rate 3/4
      none: No coding
      ldpc-1/2: LDPC 1/2
      ldpc-2/3: LDPC 2/3
      ldpc-3/4: LDPC 3/4
      ldpc-5/6: LDPC 5/6
      multilevel-1/2: Multilevel 1/2
      multilevel-2/3: Multilevel 2/3
      multilevel-3/4: Multilevel 3/4
    help: A rate alone is the convolutional code. LDPC and multilevel coding need an adaptive format.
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
    hide: ${ precoder != 'thp' and not getattr(burst, 'midamble_spacing', 0) }
    help: The messages of a MIMO Packet Receiver. In an adaptive format, any dictionary with a codebook
      or a coding.
outputs:
  tx:
    count: burst.n_tx
    help: One port per antenna. The first has tx_sob, tx_eob and the length tag.

checks:
- codebook.n_tx == burst.n_tx
- burst.payload % codebook.slots == 0
- >-
  burst.midamble_spacing or 'a PDU of the MTU fits in 256 bursts' and mimosm.packet_framer(burst.payload
  // codebook.slots * codebook.bits, str(coding), mtu)
- not burst.midamble_spacing or precoder == 'none'
- >-
  not burst.midamble_spacing or 'the format has this mode, and a PDU of the MTU fits a burst' and
  mimosm.mimosm_python.adaptive_tx(burst, codebook.name, str(coding), mtu)
- precoder == 'none' or codebook.name.startswith('smx')
- precoder == 'none' or burst.n_tx <= n_rx <= 64
