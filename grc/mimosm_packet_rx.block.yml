# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_packet_rx
label: MIMO Packet Receiver
category: '[MIMO]/Packet'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: burst, label: Format, dtype: raw}
- id: coding
  label: Coding
  dtype: enum
  default: 1/2
  options: [1/2, 2/3, 3/4, none]
  option_labels: [Rate 1/2, Rate 2/3, Rate 3/4, No coding]
- {id: mtu, label: MTU (bytes), dtype: int, default: '1500'}
- id: receiver
  label: Receiver
  dtype: enum
  default: ml
  options: [ml, mmse, zf, combiner, sphere, kbest, ep, mmse-pic, vblast, whitened, robust, irc, cbdfb]
  option_labels: [ML, MMSE, Zero forcing, OSTBC combiner, Sphere, K-best, EP, MMSE-PIC, V-BLAST, Plain ML, Robust ML, IRC whitening, CB-DFB]
- {id: samp_rate, label: Sample rate, dtype: real, default: samp_rate}
- {id: max_offset, label: Largest offset (Hz), dtype: raw, default: None, hide: part}
- {id: threshold, label: Threshold, dtype: real, default: '0.3', hide: part}
- id: independent
  label: Independent oscillators
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: precoder
  label: Precoder
  dtype: enum
  default: none
  options: [none, thp]
  option_labels: [No precoder, THP]
  hide: part
- {id: feedback_period, label: Feedback period, dtype: int, default: '0', hide: part}
- {id: feedback_bits, label: Feedback bits, dtype: int, default: '0', hide: part}
- {id: status_period, label: Status period (s), dtype: real, default: '0', hide: '${ ''none'' if status_period else ''part'' }'}
- {id: detector, label: Detector, dtype: raw, default: None, hide: '${ ''part'' if receiver in (''ml'', ''irc'') else ''all'' }'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {domain: message, id: pdus, optional: true}
- {domain: message, id: feedback, optional: true, hide: '${ precoder != ''thp'' and not feedback_period }'}
- {domain: message, id: status, optional: true, hide: '${ not status_period }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ 1 <= n_rx <= 64 }', '${ isinstance(burst, mimosm.burst_format) }', '${ burst.header >= 70 or burst.midamble_spacing }', '${ samp_rate > 0 }', '${ max_offset is None or 0 <= max_offset <= samp_rate / 4 }', '${ 0.05 <= threshold <= 0.95 }', '${ feedback_period >= 0 }', '${ 0 <= feedback_bits <= 16 }', '${ status_period == 0 or status_period * samp_rate >= 1000 }', '${ detector is None or receiver in (''ml'', ''irc'') and precoder == ''none'' }', '${ codebook.n_tx == burst.n_tx }', '${ burst.payload % codebook.slots == 0 }', '${ burst.midamble_spacing or ''a PDU of the MTU fits in 256 bursts'' and mimosm.packet_framer(burst.payload // codebook.slots * codebook.bits, str(coding), mtu) }', '${ not burst.midamble_spacing or precoder == ''none'' }', '${ precoder == ''none'' or codebook.name.startswith(''smx'') }', '${ not burst.midamble_spacing or receiver != ''robust'' and not independent }', '${ receiver != ''cbdfb'' or not burst.fft_size
    }', '${ receiver != ''irc'' or 2 <= n_rx <= 16 }', '${ receiver != ''robust'' or codebook.bits <= 12 }', '${ not independent or receiver not in (''robust'', ''cbdfb'') }', '${ precoder == ''none'' or receiver in (''ml'', ''irc'') and n_rx >= burst.n_tx }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.packet_rx(${codebook}, ${n_rx}, format=${burst}, coding="${coding}", mtu=${mtu}, receiver="${receiver}", samp_rate=${samp_rate}, max_offset=${max_offset}, threshold=${threshold}, independent=${independent}, precoder="${precoder}", feedback=${feedback_period}, feedback_bits=${feedback_bits}, status_period=${status_period}, detector=${detector})'}
documentation: |-
  Receives the bursts of a MIMO Packet Transmitter, at any gain. Connect it to a radio's source.

  Input:
    rx: One port per antenna.

  Output:
    pdus (optional): Those with the right CRC. The dictionary has snr_db, evm_db, frequency_offset, clock_ppm, channel and more.
    feedback (optional): The channel, in the messages that the precoders take. In an adaptive format, the recommended mode.
    status (optional): Each antenna's power and clipping, the skew, the counts, and the problems that they show.

  Parameters:
    Codebook: What the transmitter sends for each label. Give the ID of a MIMO Codebook block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Format: The layout of a burst. In Python, None is burst_format.ofdm(codebook.n_tx). Give the ID of a MIMO Burst Format block.
    Coding: The rate of the convolutional code of constraint length 7, which is punctured to it.
    MTU (bytes): The most bytes of a PDU.
    Receiver: The detector of the payload. IRC whitening needs antennas to spare, and CB-DFB a single carrier.
    Sample rate: Samples per second.
    Largest offset (Hz): The largest frequency offset, in Hz. None is 0.04 of the sample rate.
    Threshold: The share of the training that must fit. The range is 0.05 to 0.95.
    Independent oscillators: Each transmit antenna has its own oscillator.
    Precoder: The transmitter's precoder.
    Feedback period: Bursts between two messages. 0 is none, or with THP 1.
    Feedback bits: Bits per real part of the feedback; 0 is floats. The range is 0 to 16.
    Status period (s): The seconds of input between two reports, on the console and the port status. 0 is none.
    Detector: In place of ML, a name such as 'kbest', or a block such as mimosm.kbest_detector(book, 4, soft=True, k=32). None keeps ML.
file_format: 1
