# Generated from declarations/ by ./run record. Edit the declaration, not this file.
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
- {id: n_tx, label: TX antennas, dtype: int, default: '2', hide: '${ ''all'' if preset == ''own'' else ''none'' }'}
- {id: resource_blocks, label: Resource blocks, dtype: int, default: '1', hide: '${ ''none'' if preset == ''lte'' else ''all'' }'}
- {id: cell_id, label: Cell ID, dtype: int, default: '0', hide: '${ ''part'' if preset == ''lte'' else ''all'' }'}
- {id: data_symbols, label: Data symbols, dtype: int, default: '20', hide: '${ ''none'' if preset in (''wifi'', ''ht40'', ''preamble'') else ''all'' }'}
- {id: n_subcarriers, label: Subcarriers, dtype: int, default: '48', hide: '${ ''none'' if preset in (''preamble'', ''comb'') else ''all'' }'}
- {id: repeats, label: Repeats, dtype: int, default: '1', hide: '${ ''none'' if preset == ''preamble'' else ''all'' }'}
- id: orthogonal
  label: All antennas at once
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'none' if preset == 'preamble' else 'all' }
- {id: spacing, label: Pilot spacing, dtype: int, default: '8', hide: '${ ''none'' if preset in (''psam'', ''comb'') else ''all'' }'}
- {id: length, label: Filter length, dtype: int, default: '6', hide: '${ ''none'' if preset == ''psam'' else ''all'' }'}
- {id: symbols, label: Symbols, dtype: int, default: '1', hide: '${ ''none'' if preset == ''comb'' else ''all'' }'}
- {id: pilots, label: Pilots, dtype: raw, default: '[[[1, 0]], [[0, 1]], [[0, 0]], [[0, 0]]]', hide: '${ ''none'' if preset == ''own'' else ''all'' }'}
- {id: data_mask, label: Data mask, dtype: raw, default: '[[0], [0], [1], [1]]', hide: '${ ''none'' if preset == ''own'' else ''all'' }'}
- {id: subcarrier_spacing, label: Subcarrier spacing (Hz), dtype: raw, default: None, hide: '${ ''part'' if subcarrier_spacing is None else ''none'' }'}
- {id: symbol_time, label: Symbol time (s), dtype: raw, default: None, hide: '${ ''part'' if symbol_time is None else ''none'' }'}
- {id: subcarriers, label: FFT bins, dtype: raw, default: None, hide: '${ ''part'' if preset == ''own'' else ''all'' }'}
- {id: pilot_power, label: Pilot power, dtype: real, default: '1', hide: '${ ''all'' if preset == ''own'' else ''part'' }'}
- id: null_dc
  label: Leave out DC
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if preset in ('lte', 'preamble', 'comb') else 'all' }
- {id: span, label: Span (frames), dtype: int, default: '1', hide: '${ ''all'' if preset == ''psam'' else ''part'' }'}
- id: order
  label: Data order
  dtype: enum
  default: frequency
  options: [frequency, time]
  option_labels: [Frequency first, Time first]
  hide: ${ 'all' if preset == 'ht40' else 'part' }
value: ${ mimosm.pilot_grid(pilots, data_mask, subcarrier_spacing or 0, 1 if symbol_time is None else symbol_time, subcarriers, span, order) if preset == 'own' else getattr(mimosm.pilot_grid, preset)(n_tx, *dict(lte=(resource_blocks, cell_id), wifi=(data_symbols,), ht40=(data_symbols,), psam=(spacing, length), preamble=(data_symbols, n_subcarriers, repeats, orthogonal), comb=(n_subcarriers, spacing, symbols))[preset], pilot_power=pilot_power, subcarrier_spacing=subcarrier_spacing, symbol_time=symbol_time, order=order, null_dc=null_dc and preset != 'psam', **dict([] if preset == 'psam' else [('span', span)])) }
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
  Where pilots and data sit in a frame. The command "mimosm grid" draws a preset.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes pilots, data_mask, n_tx, symbols, n_subcarriers, subcarrier_spacing, symbol_time, span, order, subcarriers, size, n_data, n_pilots, data_elements, pilot_elements.

  Parameters:
    Preset: A standard layout, or your own.
    LTE: An LTE downlink subframe with its reference signals, for 1, 2 or 4 antennas.
    Wi-Fi: The long training and data fields of 802.11n at 20 MHz, for 1 to 4 antennas.
    HT40: The 108 data subcarriers of 802.11n at 40 MHz, with n_tx orthogonal pilot symbols and then data, always along time first.
    PSAM: One carrier, with a pilot from each antenna at a regular spacing.
    Preamble: Pilot symbols for each antenna, and then data.
    Comb: In every symbol, antenna a has pilots on the subcarriers a, a + spacing, and so on.
    TX antennas: The transmit antennas.
    Resource blocks: From 1 to 110 resource blocks of 12 subcarriers.
    Cell ID: The cell's identity, which sets the places and values of the pilots.
    Data symbols: The data symbols of a frame.
    Subcarriers: The subcarriers of a symbol.
    Repeats: Pilot symbols per antenna. 0 is for a blind receiver.
    All antennas at once: All antennas send orthogonal pilots at once. Otherwise they take turns.
    Pilot spacing: The distance between an antenna's pilots.
    Filter length: The frames whose pilots an estimate uses.
    Symbols: The symbols of a frame.
    Pilots: The array [symbol, subcarrier, n_tx], with zeros where no pilot is sent.
    Data mask: The array [symbol, subcarrier], true for data. An element with neither pilot nor data is silent.
    Subcarrier spacing (Hz): In Hz. A multipath channel needs it. For a preset, None is that of the standard, or else 0.
    Symbol time (s): In seconds, prefix included. A Doppler frequency in Hz needs it. For a preset, None is that of the standard, or else 1.
    FFT bins: The rising FFT bins of the columns. None centres them on bin 0.
    Pilot power: The power of a pilot element, over all antennas. Data has 1.
    Leave out DC: Leaves FFT bin 0 empty.
    Span (frames): The frames whose pilots serve one frame. Half of them come before it.
    Data order: The axis along which the data runs first, and so where the slots of a space-time code lie.
file_format: 1
