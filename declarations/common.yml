# What the declarations share. docs/declarations.md explains the keys.

# python: the annotation. reads: the C++ that checks and converts a value; without it the value
# passes as it is. dtype, check and hint are for Companion.
types:
  int: {python: int, reads: 'to_int($name, $value)', dtype: int}
  unsigned: {python: int, reads: 'to_unsigned($name, $value)', dtype: int}
  real: {python: float, reads: 'to_real($name, $value)', dtype: real}
  bool: {python: bool, reads: 'to_bool($name, $value)', dtype: bool}
  text: {python: str, reads: 'to_text($name, $value)', dtype: string}
  choice: {python: str, reads: 'to_text($name, $value)', dtype: enum}
  optional int: {python: int | None, reads: 'to_optional($name, $value, to_int)'}
  optional real: {python: float | None, reads: 'to_optional($name, $value, to_real)'}
  ints: {python: ArrayLike, reads: 'to_list($name, $value, to_int)'}
  reals: {python: ArrayLike, reads: 'to_list($name, $value, to_real)'}
  array: {python: ArrayLike}
  optional array: {python: ArrayLike | None}
  optional text: {python: str | None}
  path: {python: 'str | PathLike[str] | None'}
  file: {python: 'str | PathLike[str] | ArrayLike'}
  name or array: {python: str | ArrayLike}
  bytes: {python: bytes}
  any: {python: Any}
  clock: {python: 'Callable[[], float] | None', reads: to_clock($value), dtype: string}
  codebook:
    python: codebook | str
    reads: to_codebook($value)
    check: isinstance($name, mimosm.codebook)
    hint: Give the ID of a MIMO Codebook block.
  untyped codebook: {python: Any, reads: to_codebook($value)} # where an attribute hides the class
  optional codebook: {python: codebook | str | None, reads: '$value.is_none() ? nullptr : to_codebook($value)'}
  code:
    python: trellis_code | str
    reads: to_code($value)
    check: isinstance($name, mimosm.trellis_code)
    hint: Give the ID of a MIMO Trellis Code block.
  ldpc:
    python: ldpc_code
    reads: to_description<ldpc_code>($name, $value, "ldpc_code")
    check: isinstance($name, mimosm.ldpc_code)
    hint: Give the ID of an LDPC Code block.
  stats:
    python: channel_stats
    reads: to_stats($value)
    check: isinstance($name, mimosm.channel_stats)
    hint: Give the ID of a MIMO Channel Statistics block.
  fading:
    python: channel_stats | cdl
    reads: to_fading($value)
    check: isinstance($name, (mimosm.channel_stats, mimosm.cdl))
    hint: Give the ID of a MIMO Channel Statistics or MIMO CDL Description block.
  cdl:
    python: cdl
    reads: to_description<cdl>($name, $value, "cdl")
    check: isinstance($name, mimosm.cdl)
    hint: Give the ID of a MIMO CDL Description block.
  panel: {python: panel, reads: 'to_panel($name, $value)', hint: Give the ID of a MIMO Antenna Panel block.}
  optional stats: {python: channel_stats | None, reads: '$value.is_none() ? nullptr : to_stats($value)'}
  multilevel:
    python: multilevel_code
    reads: to_description<multilevel_code>($name, $value, "multilevel_code")
    check: isinstance($name, mimosm.multilevel_code)
    hint: Give the ID of a MIMO Multilevel Code block.
  ensemble:
    python: channel_stats | ArrayLike
    reads: to_ensemble($value)
    hint: Give the ID of a MIMO Channel Statistics block.
  models:
    python: channel_stats | Iterable[channel_stats]
    reads: to_models($value)
    check: isinstance(mimosm.companion.first($name), mimosm.channel_stats)
    hint: Give the IDs of MIMO Channel Statistics blocks, as in [slow, fast].
  grid:
    python: pilot_grid
    reads: to_description<pilot_grid>($name, $value, "pilot_grid")
    check: isinstance($name, mimosm.pilot_grid)
    hint: Give the ID of a MIMO Pilot Grid block.
  any grid:
    python: pilot_grid | None
    reads: '$value.is_none() ? nullptr : to_description<pilot_grid>($name, $value, "pilot_grid")'
  optional grid: {python: pilot_grid | None}
  format:
    python: burst_format
    reads: to_description<burst_format>($name, $value, "burst_format")
    check: isinstance($name, mimosm.burst_format)
    hint: Give the ID of a MIMO Burst Format block.
  words:
    python: precoder_codebook | None
    reads: to_words($value)
    check: $name is None or isinstance($name, mimosm.precoder_codebook) and $name.n_tx == n_tx
    hint: Give the ID of a MIMO Precoder Codebook block.
  noise: {python: ArrayLike | None, reads: to_noise($value)}
  limit: {python: float | None, reads: 'to_optional($name, $value, to_real).value_or(no_clip)'}
  bins: {python: ArrayLike | pilot_grid | None, reads: to_subcarriers($value)}
  prefix: {python: ArrayLike, reads: to_prefix($value)}
  taps: {python: ArrayLike, reads: to_taps($value), dtype: complex_vector}
  correlation: {python: ArrayLike | linear_array, reads: 'to_correlation($name, $value)'}
  profile: {python: str | delay_profile, reads: to_profile($value)}
  subspaces: {python: ArrayLike | None, reads: to_subspaces($value)}
  preset options: {python: Any, reads: 'to_options($value, true)'}
  psam options: {python: Any, reads: 'to_options($value, false)'}

parameters:
  n_tx: {type: int, label: TX antennas, initial: 2, range: [1, 64], help: The transmit antennas.}
  n_rx: {type: int, label: RX antennas, initial: 2, range: [1, 64], help: The receive antennas.}
  codebook: {type: codebook, label: Codebook, help: What the transmitter sends for each label.}
  code: {type: code, label: Code, help: The space-time trellis code.}
  ldpc: {type: ldpc, label: Code, help: The LDPC code.}
  grid: {type: grid, label: Grid, help: Where pilots and data sit in a frame.}
  stats: {type: stats, label: Statistics, help: What the channel is like.}
  format: {type: format, field: burst, label: Format, help: The layout of a burst.}
  noise_var:
    type: real
    label: Noise variance
    initial: 0.1
    setter: true
    check: 0 <= noise_var <= 1e30
    help: The noise variance per receive antenna, which is 1 / SNR.
  hold:
    type: int
    default: 1
    label: Hold
    check: 0 <= hold < 2**31
    help: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
  seed:
    type: unsigned
    default: 0
    label: Seed
    hide: part
    check: 0 <= seed < 2**64
    help: The same seed gives the same random numbers.
  samp_rate: {type: real, default: 1, initial: samp_rate, label: Sample rate, help: Samples per second.}

  # A receiver's output
  output:
    argument: false
    type: choice
    initial: bits
    label: Output
    options: {bits: Bits, soft: Soft bits}
    help: What the first output carries.
  soft:
    type: bool
    default: false
    field: false
    passes: ${ output == 'soft' }
    help: The output is soft bits, ln P(1)/P(0).
  llr_scale:
    type: real
    default: 1
    label: Soft-bit scale
    hide: ${ 'part' if output == 'soft' else 'all' }
    check: output != 'soft' or 1e-30 <= llr_scale <= 1e30
    help: Soft bits are multiplied by this.
  llr_clip:
    type: limit
    default: null
    label: Soft-bit limit
    hide: ${ 'part' if output == 'soft' else 'all' }
    check: output != 'soft' or llr_clip is None or llr_clip >= 1e-30
    help: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec
      needs 2.6 or less.
  symbol_output:
    type: bool
    default: false
    field: false
    passes: ${ output == 'symbols' }
    help: The outputs are symbols with unit gain, and their variances.

  # The detectors for many streams
  streams_codebook:
    like: codebook
    check: codebook.name.startswith('smx') and codebook.n_tx <= 16
    help: Spatial multiplexing of up to 16 streams, such as smx-8tx-16qam.
  priors:
    type: bool
    default: false
    label: Priors
    hide: part
    check: not priors or noise_var > 0
    help: Adds an input with what is known of each bit.

  # Fading
  doppler: {type: real, help: 'The largest Doppler shift, in Hz.'}
  response_size:
    type: int
    default: 0
    label: FFT size
    hide: ${ 'none' if fft_size else 'part' }
    range: [0, 65536]
    help: Unless it is 0, csi is the frequency response, with a matrix per subcarrier for each hold.
      The hold is then an OFDM symbol with its prefix.
  response_bins:
    type: bins
    default: null
    label: Subcarriers
    hide: ${ 'part' if fft_size else 'all' }
    passes: ${ 'None' if str(fft_size) == '0' else '%s if %s else None' % (subcarriers, fft_size) }
    check:
    - not fft_size or subcarriers is None or 1 <= len(subcarriers) <= fft_size
    - not fft_size or subcarriers is None or all(int(k) == k and -fft_size / 2 <= k < fft_size for k in subcarriers)
    - not fft_size or (fft_size if subcarriers is None else len(subcarriers)) * stats.n_rx * stats.n_tx <= 2**22
    help: The FFT bins to report, which may be negative. None is all, in FFT order.
  remove_latency:
    type: bool
    default: false
    label: Remove latency
    hide: ${ 'part' if fft_size else 'all' }
    help: Takes the phase ramp of stats.latency out of the response, as an OFDM demodulator with that
      delay does for the signal.

  # Estimation from pilots
  keep_pilots:
    type: bool
    default: false
    label: Keep pilots
    check: keep_pilots or grid.n_data > 0
    help: The outputs cover every element, and not only the data.
  models:
    type: models
    label: Statistics
    setter: true
    check:
    - mimosm.companion.first(stats).n_tx == grid.n_tx
    - mimosm.companion.first(stats).doppler * grid.symbol_time <= 0.5 or grid.symbols == grid.span == 1
    - len(mimosm.companion.first(stats).delays) == 1 or grid.n_subcarriers == 1 or grid.subcarrier_spacing > 0
    - "'all models have the same antenna counts' and mimosm.companion.same_antennas(stats)"
    - "'the pilots of the grid identify the channel' and mimosm.lmmse_estimator(grid, mimosm.companion.first(stats), 1, True, 2)"
    help: What the channel is like, with a mean power near 1 per link. From a list, such as
      mimosm.channel_stats.lte_models(2, 2), each frame picks the likeliest.
  noise_model:
    type: noise
    label: Noise variance
    initial: 0.01
    setter: true
    check: "'noise_var is a number from 0 up, a positive semi-definite matrix, or None with pilots to spare'
      and mimosm.lmmse_estimator(grid, mimosm.companion.first(stats), noise_var, True, window)"
    help: A number, one per antenna, a covariance matrix, or None to estimate it from the pilots.
  pilot_window:
    type: int
    default: 0
    struct: tracking_options
    label: Window
    hide: part
    range: [0, 1024]
    help: Pilots per transmit antenna for each estimate. 0 takes all of a small frame, and about 32 of
      a large one.
  noise_frames:
    type: int
    default: 16
    struct: tracking_options
    label: Noise time constant
    hide: ${ 'part' if noise_var is None else 'all' }
    range: [1, 1000000]
    help: The frames over which the noise estimate is averaged.
  model_frames:
    type: int
    default: 1
    struct: tracking_options
    label: Model time constant
    hide: ${ 'all' if isinstance(stats, mimosm.channel_stats) else 'part' }
    range: [1, 1000000]
    help: The frames over which the models' costs are averaged.
  reports:
    type: bool
    default: false
    struct: tracking_options
    label: Report ports
    hide: part
    help: Adds the outputs model and noise.

  # OFDM
  ofdm_size: {type: int, label: FFT size, initial: 128, range: [1, 65536], help: The bins of the FFT.}
  ofdm_prefix:
    type: prefix
    label: Cyclic prefix
    initial: 32
    check: "'each prefix is from 0 to fft_size' and mimosm.ofdm_modulator(1, fft_size, prefix)"
    help: Samples, or a list of lengths that repeats, such as [10] + [9]*6.
  ofdm_bins:
    type: bins
    default: null
    label: Subcarriers
    check: "'the subcarriers are different bins from -fft_size/2 to fft_size - 1' and
      mimosm.ofdm_modulator(1, fft_size, 0, subcarriers)"
    help: A pilot grid, or the FFT bin of each element of a symbol, which may be negative. The other
      bins, such as DC and the guard bands, are unused. None is all, from minus half the FFT size up.

  # Precoders in a closed loop
  loop_hold:
    like: hold
    help: Channel uses per matrix; 0 is for ever. With messages it is the frame. A new update then starts
      with the next frame, and a tag on each gives the update's number to a feedback follower.
  feedback:
    type: choice
    default: stream
    struct: loop_options
    label: Channel from
    options: {stream: Stream, messages: Messages}
    help: Whether the matrices come from the last input, or from the port feedback.
  loop_subcarriers:
    type: int
    default: 1
    struct: loop_options
    label: Subcarriers
    hide: ${ 'part' if feedback == 'messages' else 'all' }
    passes: ${ subcarriers if feedback == 'messages' else 1 }
    check: feedback != 'messages' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0
    help: The matrices of a message. The elements of a frame take them in turn.
  design_only:
    type: bool
    default: false
    label: Design only
    hide: part
    check: not design_only or hold == 1 and feedback == 'stream'
    help: The only input is then csi, and the only output the precoder. A receiver uses this behind a
      feedback follower.
  follow:
    argument: false
    type: bool
    initial: false
    label: Transmitter's CSI
    help: Adds the input known.
  known_hold:
    type: optional int
    default: null
    initial: 1
    dtype: int
    label: Its hold
    hide: ${ 'none' if follow else 'all' }
    passes: ${ 'None' if str(follow) == 'False' else known_hold }
    check: not follow or 0 <= known_hold < 2**31
    help: Channel uses per matrix of the input known; 0 is for ever. That input is needed whenever the
      transmitter's matrices may differ from csi, and None leaves it out.

  # Tomlinson-Harashima precoding
  qam:
    type: text
    label: Modulation
    initial: 16qam
    check: "'the modulation is qpsk, or from 4qam to 1024qam' and mimosm.thp_precoder(1, 1, modulation)"
    help: One of qpsk, 8qam, 16qam, ... 1024qam.
  ordering:
    type: choice
    default: vblast
    label: Order
    options: {vblast: V-BLAST, sorted: Sorted QR, none: None}
    help: The order of the layers. V-BLAST makes the weakest layer strongest, and sorted QR comes close.
  layer_method:
    type: choice
    default: zf
    label: Method
    options: {zf: Zero forcing, mmse: MMSE}
    help: The filter of each layer. With THP, MMSE needs the same noise variance at both ends.
  filter_bits:
    type: int
    default: 0
    label: Filter bits
    hide: part
    check: filter_bits == 0 or 2 <= filter_bits <= 16
    help: Rounds each part of the feedback filter to this many bits; 0 leaves it.
  users: {type: int, label: Users, initial: 4, range: [1, 16], help: 'The users, with one antenna each.'}
  downlink_block: {type: int, default: 64, label: Block, range: [1, 65536], help: Data symbols per frame.}
  downlink_pilots:
    type: int
    default: 4
    label: Pilots per user
    range: [1, 256]
    help: Pilot symbols for each user. More make the gain more exact.
  downlink_subcarriers:
    type: int
    default: 1
    label: Subcarriers
    hide: part
    range: [1, 65536]
    check: (users * pilots + block) * subcarriers <= 2**22
    help: The subcarriers of a symbol.
  echo_taps:
    type: taps
    label: Taps
    initial: '[1, 0.9]'
    check: [1 <= len(taps) <= 4096, 'abs(taps[0]) >= 1e-4 * max(map(abs, taps)) > 0']
    help: The channel's impulse response, of up to 4096 taps. Only the first carries the signal.

  # Differential spatial modulation, trellis codes and interleavers
  slot_psk:
    type: text
    default: bpsk
    label: Modulation
    check: "'the modulation is one PSK, or one for each slot with - between them' and
      mimosm.dsm_encoder(n_tx, modulation, 1)"
    help: A PSK for all slots of a codeword, such as qpsk, or one for each, such as bpsk-qpsk.
  dsm_block: {type: int, default: 64, label: Block, range: [1, 65536], help: 'Codewords per frame, after its reference.'}
  packet:
    type: int
    default: 100
    label: Packet (steps)
    check: 1 <= packet <= min(65536 // code.slots, 2**22 // code.states)
    help: The steps of a packet, without its tail.
  packet_length:
    type: int
    label: Length
    initial: 102
    help: The channel uses of a packet, as from code.uses(packet).
  depth:
    type: int
    default: 64
    label: Depth
    check: length >= 1 and depth >= 1 and length * depth <= 2**22
    help: Packets per block, and so the distance between neighbours. Make it longer than the channel's
      coherence time.

  # Mutual information
  listed_codebook: {like: codebook, check: codebook.bits <= 16, help: A codebook of up to 16 bits.}
  ensemble:
    type: ensemble
    label: Statistics
    help: What the channel is like, or matrices [item, n_rx, n_tx] that are typical of it, with a mean
      power of 1 per link.
  draws:
    type: int
    default: 0
    range: [0, 16777216]
    help: The draws of label, channel and noise. 0 takes 32,768, and fewer above 8 bits.

  # Receivers that detect and decode
  multilevel: {type: multilevel, label: Code, help: The multilevel code.}
  decoding_noise: {type: real, label: Noise variance, initial: 0.1, setter: true,
    check: 0 < noise_var <= 1e30, help: 'The noise variance per receive antenna, which is 1 / SNR.'}
  weighted:
    type: bool
    default: false
    label: Weighted
    check: not weighted or hold == 1
    help: Adds the input var, so that the error of an estimated channel counts as noise.
  block_verdict: {type: bool, default: false, label: Verdict, help: Adds the output verdict.}

  # Packets and bursts
  capacity:
    type: int
    label: Capacity (bits)
    initial: 4608
    help: "The payload's bits in a burst: format.payload // codebook.slots * codebook.bits."
  coding:
    type: choice
    default: 1/2
    label: Coding
    options: {1/2: Rate 1/2, 2/3: Rate 2/3, 3/4: Rate 3/4, none: No coding}
    help: The rate of the convolutional code of constraint length 7, which is punctured to it.
  mtu: {type: int, default: 1500, label: MTU (bytes), help: The most bytes of a PDU.}
  threshold:
    type: real
    default: 0.3
    label: Threshold
    hide: part
    range: [0.05, 0.95]
    help: The share of the training that must fit.
  reject_interference:
    type: bool
    default: false
    label: Whiten
    hide: part
    help: Works on whitened antennas, which rejects an interferer if there are antennas to spare.
      The interferer stays in the output.
  status_period:
    type: real
    default: 0
    label: Status period (s)
    hide: ${ 'none' if status_period else 'part' }
    check: status_period == 0 or status_period * samp_rate >= 1000
    help: The seconds of input between two reports on the port status. 0 is none.
  max_backlog:
    type: int
    default: 0
    label: Largest backlog
    hide: ${ 'none' if max_backlog else 'part' }
    check: max_backlog >= 0
    help: The most PDUs that may wait. Further ones are refused and counted. 0 is no limit.
  max_offset:
    type: optional real
    default: null
    label: Largest offset (Hz)
    hide: part
    check: max_offset is None or 0 <= max_offset <= samp_rate / 4
    help: The largest frequency offset, in Hz. None is 0.04 of the sample rate.
  backoff_db:
    type: real
    default: 12
    label: Back-off (dB)
    setter: true
    range: [0, 120]
    help: The power of all antennas together, in dB below full scale. Peaks above full scale are clipped.
  padding:
    type: int
    default: 64
    label: Padding
    hide: part
    check: 0 <= padding <= 2**22
    help: Zeros after each burst, which flush filters. A quarter as many come before it.
  length_tag:
    type: text
    default: packet_len
    label: Length tag
    hide: part
    help: The tag with a burst's length. Give a UHD sink the same name, or call set_length_tag_name on a
      Soapy sink.

inputs:
  bits: {dtype: byte, help: One bit per byte.}
  tx: {count: n_tx, help: One port per transmit antenna.}
  rx: {count: n_rx, help: One port per receive antenna.}
  frames:
    count: n_rx
    help: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
  csi: {vlen: n_rx * codebook.n_tx, help: 'The matrix H[rx][tx], row by row, one for each hold.'}
  loop_csi:
    vlen: n_rx * n_tx
    hide: ${ feedback == 'messages' }
    help: The matrix H[rx][tx], row by row, one for each hold.
  feedback:
    domain: message
    optional: true
    hide: ${ feedback != 'messages' }
    help: Updates from a CSI Feedback block, in place of the matrices. Until the first one comes, the
      matrix has ones on its diagonal.
  priors:
    dtype: float
    hide: ${ not priors }
    help: ln P(1)/P(0) for each bit. With them, soft bits are extrinsic.
  var:
    dtype: float
    hide: ${ not weighted }
    help: The variances of the errors of csi, as from an LMMSE Estimator.
  stats: {domain: message, optional: true, help: Messages from a Statistics Estimator.}

outputs:
  bits: {dtype: byte, help: One bit per byte.}
  tx: {count: n_tx, help: One port per transmit antenna.}
  rx: {count: n_rx, help: One port per receive antenna.}
  out:
    dtype: ${ 'float' if output == 'soft' else 'byte' }
    help: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats.
  block_verdict:
    dtype: byte
    optional: true
    hide: ${ not verdict }
    help: For each block, 1 if it passes its checks, and otherwise 0.
  estimate:
    vlen: n_rx * grid.n_tx
    optional: true
    help: The estimate of H[rx][tx], row by row, for each element. Give a detector the hold 1.
  model:
    dtype: float
    optional: true
    hide: ${ not reports }
    help: For each frame, the place of the chosen model in the list.
  noise: {dtype: float, optional: true, hide: '${ not reports }', help: 'For each frame, the noise variance.'}
