id: mimosm_pilot_grid
label: MIMO Pilot Grid
category: '[MIMO]/Frame'
flags: [show_id, python]

parameters:
- id: preset
  label: Preset
  dtype: enum
  default: lte
  options: [lte, wifi, ht40, psam, preamble, comb, own]
  option_labels: [LTE, Wi-Fi, HT40, PSAM, Preamble, Comb, Own grid]
- id: n_tx
  label: TX antennas
  dtype: int
  default: '2'
  hide: ${ 'all' if preset == 'own' else 'none' }
- id: resource_blocks
  label: Resource blocks
  dtype: int
  default: '1'
  hide: ${ 'none' if preset == 'lte' else 'all' }
- id: cell_id
  label: Cell ID
  dtype: int
  default: '0'
  hide: ${ 'part' if preset == 'lte' else 'all' }
- id: data_symbols
  label: Data symbols
  dtype: int
  default: '20'
  hide: ${ 'none' if preset in ('wifi', 'ht40', 'preamble') else 'all' }
- id: n_subcarriers
  label: Subcarriers
  dtype: int
  default: '48'
  hide: ${ 'none' if preset in ('preamble', 'comb') else 'all' }
- id: repeats
  label: Repeats
  dtype: int
  default: '1'
  hide: ${ 'none' if preset == 'preamble' else 'all' }
- id: orthogonal
  label: All antennas at once
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'none' if preset == 'preamble' else 'all' }
- id: spacing
  label: Pilot spacing
  dtype: int
  default: '8'
  hide: ${ 'none' if preset in ('psam', 'comb') else 'all' }
- id: length
  label: Filter length
  dtype: int
  default: '6'
  hide: ${ 'none' if preset == 'psam' else 'all' }
- id: symbols
  label: Symbols
  dtype: int
  default: '1'
  hide: ${ 'none' if preset == 'comb' else 'all' }
- id: pilots
  label: Pilots
  dtype: raw
  default: '[[[1, 0]], [[0, 1]], [[0, 0]], [[0, 0]]]'
  hide: ${ 'none' if preset == 'own' else 'all' }
- id: data_mask
  label: Data mask
  dtype: raw
  default: '[[0], [0], [1], [1]]'
  hide: ${ 'none' if preset == 'own' else 'all' }
- id: subcarriers
  label: FFT bins
  dtype: raw
  default: 'None'
  hide: ${ 'part' if preset == 'own' else 'all' }
- id: subcarrier_spacing
  label: Subcarrier spacing (Hz)
  dtype: raw
  default: 'None'
  hide: ${ 'part' if subcarrier_spacing is None else 'none' }
- id: symbol_time
  label: Symbol time (s)
  dtype: raw
  default: 'None'
  hide: ${ 'part' if symbol_time is None else 'none' }
- id: pilot_power
  label: Pilot power
  dtype: real
  default: '1'
  hide: ${ 'all' if preset == 'own' else 'part' }
- id: null_dc
  label: Leave out DC
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if preset in ('lte', 'preamble', 'comb') else 'all' }
- id: span
  label: Span (frames)
  dtype: int
  default: '1'
  hide: ${ 'all' if preset == 'psam' else 'part' }
- id: order
  label: Data order
  dtype: enum
  default: frequency
  options: [frequency, time]
  option_labels: [Frequency first, Time first]
  hide: ${ 'all' if preset == 'ht40' else 'part' }

value: ${ mimosm.pilot_grid(pilots, data_mask, subcarrier_spacing or 0,
  1 if symbol_time is None else symbol_time, subcarriers, span, order) if preset == 'own' else
  getattr(mimosm.pilot_grid, preset)(n_tx, *dict(lte=(resource_blocks, cell_id), wifi=(data_symbols,),
  ht40=(data_symbols,), psam=(spacing, length), preamble=(data_symbols, n_subcarriers, repeats, orthogonal),
  comb=(n_subcarriers, spacing, symbols))[preset], pilot_power=pilot_power,
  subcarrier_spacing=subcarrier_spacing, symbol_time=symbol_time, order=order,
  null_dc=null_dc and preset != 'psam', **dict([] if preset == 'psam' else [('span', span)])) }

templates:
  imports: from gnuradio import mimosm
  var_make: |-
    <%
      options = 'pilot_power=%s, subcarrier_spacing=%s, symbol_time=%s, order="%s"' % (pilot_power, subcarrier_spacing, symbol_time, order)
      more = '%s, span=%s, null_dc=%s' % (options, span, null_dc)
    %>\
    % if preset == 'lte':
    self.${id} = ${id} = mimosm.pilot_grid.lte(${n_tx}, ${resource_blocks}, ${cell_id}, ${more})\
    % elif preset in ('wifi', 'ht40'):
    self.${id} = ${id} = mimosm.pilot_grid.${preset}(${n_tx}, ${data_symbols}, ${more})\
    % elif preset == 'psam':
    self.${id} = ${id} = mimosm.pilot_grid.psam(${n_tx}, ${spacing}, ${length}, ${options})\
    % elif preset == 'preamble':
    self.${id} = ${id} = mimosm.pilot_grid.preamble(${n_tx}, ${data_symbols}, ${n_subcarriers}, ${repeats}, ${orthogonal}, ${more})\
    % elif preset == 'comb':
    self.${id} = ${id} = mimosm.pilot_grid.comb(${n_tx}, ${n_subcarriers}, ${spacing}, ${symbols}, ${more})\
    % else:
    self.${id} = ${id} = mimosm.pilot_grid(${pilots}, ${data_mask}, (${subcarrier_spacing}) or 0, (${symbol_time}) or 1, ${subcarriers}, ${span}, "${order}")\
    % endif

documentation: |-
  Where pilots and data sit in a frame. Put this block's ID into the Grid field of other blocks. The command "mimosm grid" draws a preset.

  Input, Output: none. The variable has attributes such as n_tx, size, n_data, n_subcarriers and subcarriers.

  Parameters:
    LTE: a downlink subframe for 1, 2 or 4 antennas, with 1 to 110 resource blocks.
    Wi-Fi: the long training and data fields of 802.11n at 20 MHz, for 1 to 4 antennas.
    HT40: the 108 data subcarriers of 802.11n at 40 MHz, with orthogonal pilot symbols and then data, always along time first.
    PSAM: one carrier, with a pilot from each antenna in every Pilot spacing symbols. An estimate uses those of Filter length frames.
    Preamble: TX antennas x Repeats pilot symbols, then data. The antennas take turns, or send orthogonal pilots all at once. 0 repeats is for a blind receiver.
    Comb: in every symbol, antenna a has pilots on subcarriers a, a + Pilot spacing, ...
    Own grid: Pilots is [symbol][subcarrier][antenna], with zeros where none is sent, and Data mask is [symbol][subcarrier]. FFT bins must rise; None centres them on 0.
    Subcarrier spacing, Symbol time: None is that of the standard, or else 0 Hz and 1 s. A multipath channel needs the first, and a Doppler frequency in Hz the second, prefix included.
    Pilot power: of a pilot element, over all antennas. Data has 1.
    Span: the frames whose pilots serve one frame. Half of them come before it.
    Data order: the axis along which the data runs first, and so where the slots of a space-time code lie.

file_format: 1
