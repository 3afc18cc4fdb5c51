label: MIMO Burst Format
base: false
help: 'A burst as it goes over the air: training, a header and the payload. Both ends need the
  same one.'

parameters:
  kind:
    argument: false
    type: choice
    initial: ofdm
    label: Waveform
    options: {ofdm: OFDM, carrier: Single carrier, adaptive: Adaptive OFDM}
    help: OFDM, one carrier, or OFDM whose header names the length and the mode.
  n_tx: {argument: false, range: false}
  data_symbols:
    argument: false
    type: int
    default: 24
    label: Data symbols
    hide: ${ 'none' if kind == 'ofdm' else 'all' }
    help: The payload's OFDM symbols. A longer PDU takes several bursts, and a shorter one is
      padded.
  fft_size:
    argument: false
    type: int
    default: 64
    label: FFT size
    hide: ${ 'none' if kind == 'ofdm' else 'all' }
    help: The bins of the FFT.
  prefix:
    argument: false
    type: int
    default: 16
    label: Prefix
    hide: ${ 'none' if kind == 'ofdm' else 'all' }
    help: The cyclic prefix, in samples.
  header_symbols:
    argument: false
    type: optional int
    default: null
    label: Header symbols
    hide: ${ 'part' if kind == 'ofdm' else 'all' }
    help: The header's OFDM symbols. None is enough for 140 elements.
  subcarriers:
    argument: false
    type: optional array
    default: null
    label: Subcarriers
    hide: ${ 'part' if kind == 'ofdm' else 'all' }
    help: All FFT bins in use, rising. None takes 13/16 of them, without DC.
  pilots:
    argument: false
    type: optional array
    default: null
    label: Pilot bins
    hide: ${ 'part' if kind == 'ofdm' else 'all' }
    help: The bins with a pilot in every symbol. None takes every 13th.
  pilot_values:
    argument: false
    type: optional array
    default: null
    label: Pilot values
    hide: ${ 'part' if kind == 'ofdm' else 'all' }
    help: One for each pilot, as every antenna sends it, on the scale of its data. None takes
      sequences of its own.
  n_blocks:
    argument: false
    type: int
    default: 8
    label: Blocks
    hide: ${ 'none' if kind == 'carrier' else 'all' }
    help: The payload's blocks. Each is a frame of the CB-DFB receiver.
  block:
    argument: false
    type: int
    default: 64
    label: Block
    hide: ${ 'none' if kind == 'carrier' else 'all' }
    help: The data symbols of a block.
  samples_per_symbol:
    argument: false
    type: int
    default: 4
    label: Samples per symbol
    hide: ${ 'none' if kind == 'carrier' else 'all' }
    help: The samples of each symbol.
  rolloff:
    argument: false
    type: real
    default: 0.35
    label: Roll-off
    hide: ${ 'none' if kind == 'carrier' else 'all' }
    help: The roll-off of the root-raised-cosine pulses.
  header:
    argument: false
    type: int
    default: 140
    label: Header (symbols)
    hide: ${ 'part' if kind == 'carrier' else 'all' }
    help: The header's symbols.
  training:
    argument: false
    type: optional array
    default: null
    label: Training
    hide: ${ 'all' if kind == 'adaptive' else 'part' }
    help: A value for each subcarrier, or for each of the 16 to 256 symbols of a period. None
      takes a sequence for each antenna and field, on one carrier of 32 symbols.
  guard:
    argument: false
    type: optional int
    default: null
    label: Guard (samples)
    hide: ${ 'part' if kind == 'ofdm' else 'all' }
    help: The samples before the periods of each training field. None is two prefixes.
  symbol_guard:
    argument: false
    type: int
    default: 16
    label: Guard (symbols)
    hide: ${ 'part' if kind == 'carrier' else 'all' }
    help: The symbols before the periods of each training field.
  repeats:
    argument: false
    type: int
    default: 2
    label: Repeats
    hide: ${ 'all' if kind == 'adaptive' else 'part' }
    help: The periods of each antenna's training field.
  in_turn:
    argument: false
    type: bool
    default: false
    label: Train in turn
    hide: ${ 'part' if kind == 'ofdm' else 'all' }
    help: Each antenna has its field to itself, which suits independent oscillators. Otherwise
      all send orthogonal fields.
  midamble_spacing:
    argument: false
    type: int
    default: 12
    label: Midamble spacing
    hide: ${ 'none' if kind == 'adaptive' else 'all' }
    help: The data symbols between two midambles, from 2 to 32. Fewer follow a faster channel.
  max_symbols:
    argument: false
    type: int
    default: 640
    label: Most symbols
    hide: ${ 'part' if kind == 'adaptive' else 'all' }
    help: The most data symbols of a burst, from 16 to 1024.
  codebooks:
    argument: false
    type: any
    default: null
    label: Codebooks
    hide: ${ 'part' if kind == 'adaptive' else 'all' }
    help: Up to 32 names that a header can choose from. None takes the usual ones.

attribute: self.values().$name
attributes:
  n_tx: int
  length: {returns: int, help: 'Samples. In an adaptive format, those of training and header.'}
  max_length: {returns: int, help: The samples of the longest burst.}
  midamble_spacing: {returns: int, help: 0 unless the format is adaptive.}
  codebooks:
    returns: list[str]
    cpp: codebook_names(self)
    help: Those that the header of an adaptive format can name.
  codings:
    returns: list[str]
    cpp: coding_names(self)
    help: Those that the modem takes with this format.
  least_padding: {returns: int, help: Samples that a detector needs beyond a very short burst.}
  header: {returns: int, help: Channel uses.}
  payload: {returns: int, help: Channel uses.}
  training_symbols: int
  fft_size: {returns: int, help: 0 on one carrier.}
  samples_per_symbol: {returns: int, help: 0 with OFDM.}
  block: {returns: int, help: 0 with OFDM.}
  grid:
    returns: pilot_grid
    cpp: self.grid()
    help: Its data is the header, and then the payload.
  prefixes:
    returns: list[int]
    cpp: prefixes(self)
    help: For an OFDM block.

methods:
  ofdm:
    static: true
    parameters:
      n_tx:
      data_symbols:
      fft_size:
      prefix:
      header_symbols:
      subcarriers:
      pilots:
      pilot_values:
      training:
      guard:
      repeats:
      in_turn:
    returns: burst_format
    cpp: ofdm_format(...)
    help: OFDM. The training has a field for each antenna, with a guard and then repeated symbols.
  single_carrier:
    static: true
    parameters:
      n_tx:
      blocks: {like: n_blocks}
      block:
      samples_per_symbol:
      rolloff:
      header:
      training:
      guard: {like: symbol_guard}
      repeats:
    returns: burst_format
    cpp: carrier_format(...)
    help: Root-raised-cosine pulses on one carrier, for a flat channel.
  adaptive:
    static: true
    parameters:
      n_tx:
      midamble_spacing:
      max_symbols:
      codebooks:
    returns: burst_format
    cpp: adaptive_format(...)
    help: OFDM bursts that are as long as their data, with midambles. The header names the length,
      the codebook and the coding.
  models:
    parameters: {n_rx: null}
    returns: list[channel_stats]
    cpp: models(self, ...)
    help: Statistics for what burst_detector puts out, with paths over ever more of the prefix.
  __str__: {returns: str, cpp: caption(self)}
  __repr__: {returns: str, cpp: describe(self)}

companion:
  value: ${ mimosm.burst_format.ofdm(n_tx, data_symbols, fft_size, prefix, header_symbols, subcarriers,
    pilots, pilot_values, training, guard, repeats, in_turn) if kind == 'ofdm' else mimosm.burst_format.adaptive(n_tx,
    midamble_spacing, max_symbols, codebooks) if kind == 'adaptive' else mimosm.burst_format.single_carrier(n_tx,
    n_blocks, block, samples_per_symbol, rolloff, header, training, symbol_guard, repeats) }
  var_make: |-
    % if kind == 'ofdm':
    self.${id} = ${id} = mimosm.burst_format.ofdm(${n_tx}, ${data_symbols}, ${fft_size}, ${prefix}, ${header_symbols}, ${subcarriers}, ${pilots}, ${pilot_values}, ${training}, ${guard}, ${repeats}, ${in_turn})\
    % elif kind == 'adaptive':
    self.${id} = ${id} = mimosm.burst_format.adaptive(${n_tx}, ${midamble_spacing}, ${max_symbols}, ${codebooks})\
    % else:
    self.${id} = ${id} = mimosm.burst_format.single_carrier(${n_tx}, ${n_blocks}, ${block}, ${samples_per_symbol}, ${rolloff}, ${header}, ${training}, ${symbol_guard}, ${repeats})\
    % endif
