id: mimosm_burst_format
label: MIMO Burst Format
category: '[MIMO]/Sync'
flags: [show_id, python]

parameters:
- id: kind
  label: Waveform
  dtype: enum
  default: ofdm
  options: [ofdm, carrier]
  option_labels: [OFDM, Single carrier]
- id: n_tx
  label: TX antennas
  dtype: int
  default: '2'
- id: data_symbols
  label: Data symbols
  dtype: int
  default: '24'
  hide: ${ 'none' if kind == 'ofdm' else 'all' }
- id: fft_size
  label: FFT size
  dtype: int
  default: '64'
  hide: ${ 'none' if kind == 'ofdm' else 'all' }
- id: prefix
  label: Prefix
  dtype: int
  default: '16'
  hide: ${ 'none' if kind == 'ofdm' else 'all' }
- id: header_symbols
  label: Header symbols
  dtype: raw
  default: 'None'
  hide: ${ 'part' if kind == 'ofdm' else 'all' }
- id: subcarriers
  label: Subcarriers
  dtype: raw
  default: 'None'
  hide: ${ 'part' if kind == 'ofdm' else 'all' }
- id: pilots
  label: Pilot bins
  dtype: raw
  default: 'None'
  hide: ${ 'part' if kind == 'ofdm' else 'all' }
- id: pilot_values
  label: Pilot values
  dtype: raw
  default: 'None'
  hide: ${ 'part' if kind == 'ofdm' else 'all' }
- id: n_blocks
  label: Blocks
  dtype: int
  default: '8'
  hide: ${ 'none' if kind != 'ofdm' else 'all' }
- id: block
  label: Block
  dtype: int
  default: '64'
  hide: ${ 'none' if kind != 'ofdm' else 'all' }
- id: samples_per_symbol
  label: Samples per symbol
  dtype: int
  default: '4'
  hide: ${ 'none' if kind != 'ofdm' else 'all' }
- id: rolloff
  label: Roll-off
  dtype: real
  default: '0.35'
  hide: ${ 'none' if kind != 'ofdm' else 'all' }
- id: header
  label: Header (symbols)
  dtype: int
  default: '140'
  hide: ${ 'part' if kind != 'ofdm' else 'all' }
- id: training
  label: Training
  dtype: raw
  default: 'None'
  hide: part
- id: guard
  label: Guard (samples)
  dtype: raw
  default: 'None'
  hide: ${ 'part' if kind == 'ofdm' else 'all' }
- id: symbol_guard
  label: Guard (symbols)
  dtype: int
  default: '16'
  hide: ${ 'part' if kind != 'ofdm' else 'all' }
- id: repeats
  label: Repeats
  dtype: int
  default: '2'
  hide: part
- id: in_turn
  label: Train in turn
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if kind == 'ofdm' else 'all' }

value: ${ mimosm.burst_format.ofdm(n_tx, data_symbols, fft_size, prefix, header_symbols, subcarriers, pilots, pilot_values, training, guard, repeats, in_turn) if kind == 'ofdm' else
  mimosm.burst_format.single_carrier(n_tx, n_blocks, block, samples_per_symbol, rolloff, header, training, symbol_guard, repeats) }

templates:
  imports: from gnuradio import mimosm
  var_make: |-
    % if kind == 'ofdm':
    self.${id} = ${id} = mimosm.burst_format.ofdm(${n_tx}, ${data_symbols}, ${fft_size}, ${prefix}, ${header_symbols}, ${subcarriers}, ${pilots}, ${pilot_values}, ${training}, ${guard}, ${repeats}, ${in_turn})\
    % else:
    self.${id} = ${id} = mimosm.burst_format.single_carrier(${n_tx}, ${n_blocks}, ${block}, ${samples_per_symbol}, ${rolloff}, ${header}, ${training}, ${symbol_guard}, ${repeats})\
    % endif

documentation: |-
  A burst as it goes over the air: training, a header and the payload. Put this block's ID into the Format field of both ends.

  Input, Output: none. The variable has attributes such as n_tx, length, payload, grid and prefixes.

  Parameters:
    Data symbols, Blocks: the payload. A longer PDU takes several bursts, and a shorter one is padded.
    Subcarriers, Pilot bins: None takes 13/16 of the FFT bins, and every 13th of those.
    Pilot values, Training: one for each pilot, and one for each subcarrier or symbol of a period. None takes sequences of its own.
    Guard, Repeats: each antenna has a training field of a guard and so many periods. None is two prefixes.
    Train in turn: each antenna has its field to itself. Use it with independent oscillators.
    Single carrier: for flat channels. Each block is a frame of the CB-DFB receiver.

file_format: 1
