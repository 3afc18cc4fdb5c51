# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_burst_format
label: MIMO Burst Format
category: '[MIMO]/Sync'
flags: [show_id, python]
parameters:
- id: kind
  label: Waveform
  dtype: enum
  default: ofdm
  options: [ofdm, carrier, adaptive]
  option_labels: [OFDM, Single carrier, Adaptive OFDM]
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: data_symbols, label: Data symbols, dtype: int, default: '24', hide: '${ ''none'' if kind == ''ofdm'' else ''all'' }'}
- {id: fft_size, label: FFT size, dtype: int, default: '64', hide: '${ ''none'' if kind == ''ofdm'' else ''all'' }'}
- {id: prefix, label: Prefix, dtype: int, default: '16', hide: '${ ''none'' if kind == ''ofdm'' else ''all'' }'}
- {id: header_symbols, label: Header symbols, dtype: raw, default: None, hide: '${ ''part'' if kind == ''ofdm'' else ''all'' }'}
- {id: subcarriers, label: Subcarriers, dtype: raw, default: None, hide: '${ ''part'' if kind == ''ofdm'' else ''all'' }'}
- {id: pilots, label: Pilot bins, dtype: raw, default: None, hide: '${ ''part'' if kind == ''ofdm'' else ''all'' }'}
- {id: pilot_values, label: Pilot values, dtype: raw, default: None, hide: '${ ''part'' if kind == ''ofdm'' else ''all'' }'}
- {id: n_blocks, label: Blocks, dtype: int, default: '8', hide: '${ ''none'' if kind == ''carrier'' else ''all'' }'}
- {id: block, label: Block, dtype: int, default: '64', hide: '${ ''none'' if kind == ''carrier'' else ''all'' }'}
- {id: samples_per_symbol, label: Samples per symbol, dtype: int, default: '4', hide: '${ ''none'' if kind == ''carrier'' else ''all'' }'}
- {id: rolloff, label: Roll-off, dtype: real, default: '0.35', hide: '${ ''none'' if kind == ''carrier'' else ''all'' }'}
- {id: header, label: Header (symbols), dtype: int, default: '140', hide: '${ ''part'' if kind == ''carrier'' else ''all'' }'}
- {id: training, label: Training, dtype: raw, default: None, hide: '${ ''all'' if kind == ''adaptive'' else ''part'' }'}
- {id: guard, label: Guard (samples), dtype: raw, default: None, hide: '${ ''part'' if kind == ''ofdm'' else ''all'' }'}
- {id: symbol_guard, label: Guard (symbols), dtype: int, default: '16', hide: '${ ''part'' if kind == ''carrier'' else ''all'' }'}
- {id: repeats, label: Repeats, dtype: int, default: '2', hide: '${ ''all'' if kind == ''adaptive'' else ''part'' }'}
- id: in_turn
  label: Train in turn
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if kind == 'ofdm' else 'all' }
- {id: midamble_spacing, label: Midamble spacing, dtype: int, default: '12', hide: '${ ''none'' if kind == ''adaptive'' else ''all'' }'}
- {id: max_symbols, label: Most symbols, dtype: int, default: '640', hide: '${ ''part'' if kind == ''adaptive'' else ''all'' }'}
- {id: codebooks, label: Codebooks, dtype: raw, default: None, hide: '${ ''part'' if kind == ''adaptive'' else ''all'' }'}
value: ${ mimosm.burst_format.ofdm(n_tx, data_symbols, fft_size, prefix, header_symbols, subcarriers, pilots, pilot_values, training, guard, repeats, in_turn) if kind == 'ofdm' else mimosm.burst_format.adaptive(n_tx, midamble_spacing, max_symbols, codebooks) if kind == 'adaptive' else mimosm.burst_format.single_carrier(n_tx, n_blocks, block, samples_per_symbol, rolloff, header, training, symbol_guard, repeats) }
templates:
  imports: from gnuradio import mimosm
  var_make: |-
    % if kind == 'ofdm':
    self.${id} = ${id} = mimosm.burst_format.ofdm(${n_tx}, ${data_symbols}, ${fft_size}, ${prefix}, ${header_symbols}, ${subcarriers}, ${pilots}, ${pilot_values}, ${training}, ${guard}, ${repeats}, ${in_turn})\
    % elif kind == 'adaptive':
    self.${id} = ${id} = mimosm.burst_format.adaptive(${n_tx}, ${midamble_spacing}, ${max_symbols}, ${codebooks})\
    % else:
    self.${id} = ${id} = mimosm.burst_format.single_carrier(${n_tx}, ${n_blocks}, ${block}, ${samples_per_symbol}, ${rolloff}, ${header}, ${training}, ${symbol_guard}, ${repeats})\
    % endif
documentation: |-
  A burst as it goes over the air: training, a header and the payload. Both ends need the same one.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes n_tx, length, max_length, midamble_spacing, codebooks, codings, least_padding, header, payload, training_symbols, fft_size, samples_per_symbol, block, grid, prefixes.

  Parameters:
    Waveform: OFDM, one carrier, or OFDM whose header names the length and the mode.
    OFDM: OFDM. The training has a field for each antenna, with a guard and then repeated symbols.
    Adaptive OFDM: OFDM bursts that are as long as their data, with midambles. The header names the length, the codebook and the coding.
    TX antennas: The transmit antennas.
    Data symbols: The payload's OFDM symbols. A longer PDU takes several bursts, and a shorter one is padded.
    FFT size: The bins of the FFT.
    Prefix: The cyclic prefix, in samples.
    Header symbols: The header's OFDM symbols. None is enough for 140 elements.
    Subcarriers: All FFT bins in use, rising. None takes 13/16 of them, without DC.
    Pilot bins: The bins with a pilot in every symbol. None takes every 13th.
    Pilot values: One for each pilot, as every antenna sends it, on the scale of its data. None takes sequences of its own.
    Blocks: The payload's blocks. Each is a frame of the CB-DFB receiver.
    Block: The data symbols of a block.
    Samples per symbol: The samples of each symbol.
    Roll-off: The roll-off of the root-raised-cosine pulses.
    Header (symbols): The header's symbols.
    Training: A value for each subcarrier, or for each of the 16 to 256 symbols of a period. None takes a sequence for each antenna and field, on one carrier of 32 symbols.
    Guard (samples): The samples before the periods of each training field. None is two prefixes.
    Guard (symbols): The symbols before the periods of each training field.
    Repeats: The periods of each antenna's training field.
    Train in turn: Each antenna has its field to itself, which suits independent oscillators. Otherwise all send orthogonal fields.
    Midamble spacing: The data symbols between two midambles, from 2 to 32. Fewer follow a faster channel.
    Most symbols: The most data symbols of a burst, from 16 to 1024.
    Codebooks: Up to 32 names that a header can choose from. None takes the usual ones.
file_format: 1
