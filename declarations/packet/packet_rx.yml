label: MIMO Packet Receiver
module: modem
help: Receives the bursts of a MIMO Packet Transmitter, at any gain. Connect it to a radio's source.

parameters:
  codebook:
  n_rx:
  format:
    default: null
    initial: blank
    check: burst.header >= 70 or burst.midamble_spacing
    help: The layout of a burst. In Python, None is burst_format.ofdm(codebook.n_tx).
  coding:
  mtu:
  receiver:
    type: choice
    default: ml
    label: Receiver
    options:
      ml: ML
      mmse: MMSE
      zf: Zero forcing
      combiner: OSTBC combiner
      sphere: Sphere
      kbest: K-best
      ep: EP
      mmse-pic: MMSE-PIC
      vblast: V-BLAST
      whitened: Plain ML
      robust: Robust ML
      irc: IRC whitening
      cbdfb: CB-DFB
    help: The detector of the payload. IRC whitening needs antennas to spare, and CB-DFB a single
      carrier.
  samp_rate: {check: samp_rate > 0}
  max_offset:
  threshold:
  independent:
    type: bool
    default: false
    label: Independent oscillators
    hide: part
    help: Each transmit antenna has its own oscillator.
  precoder:
    type: choice
    default: none
    label: Precoder
    options: {none: No precoder, thp: THP}
    hide: part
    help: The transmitter's precoder.
  feedback_period:
    argument: false
    type: int
    initial: 0
    label: Feedback period
    hide: part
    check: feedback_period >= 0
    help: Bursts between two messages. 0 is none, or with THP 1.
  feedback:
    field: false
    default: 0
    label: false
    options: false
    passes: ${feedback_period}
  feedback_bits:
    type: int
    default: 0
    label: Feedback bits
    hide: part
    range: [0, 16]
    help: Bits per real part of the feedback; 0 is floats.
  status_period:
    help: The seconds of input between two reports, on the console and the port status. 0 is none.
  detector:
    type: any
    default: null
    label: Detector
    hide: ${ 'part' if receiver in ('ml', 'irc') else 'all' }
    check: detector is None or receiver in ('ml', 'irc') and precoder == 'none'
    help: In place of ML, a name such as 'kbest', or a block such as mimosm.kbest_detector(book, 4,
      soft=True, k=32). None keeps ML.

inputs:
  rx: {help: One port per antenna.}
outputs:
  pdus:
    domain: message
    optional: true
    help: Those with the right CRC. The dictionary has snr_db, evm_db, frequency_offset, clock_ppm,
      channel and more.
  feedback:
    hide: ${ precoder != 'thp' and not feedback_period }
    domain: message
    optional: true
    help: The channel, in the messages that the precoders take. In an adaptive format, the recommended
      mode.
  status:
    hide: ${ not status_period }
    domain: message
    optional: true
    help: Each antenna's power and clipping, the skew, the counts, and the problems that they show.

checks:
- codebook.n_tx == burst.n_tx
- burst.payload % codebook.slots == 0
- >-
  burst.midamble_spacing or 'a PDU of the MTU fits in 256 bursts' and mimosm.packet_framer(burst.payload
  // codebook.slots * codebook.bits, str(coding), mtu)
- not burst.midamble_spacing or precoder == 'none'
- precoder == 'none' or codebook.name.startswith('smx')
- not burst.midamble_spacing or receiver != 'robust' and not independent
- receiver != 'cbdfb' or not burst.fft_size
- receiver != 'irc' or 2 <= n_rx <= 16
- receiver != 'robust' or codebook.bits <= 12
- not independent or receiver not in ('robust', 'cbdfb')
- precoder == 'none' or receiver in ('ml', 'irc') and n_rx >= burst.n_tx
