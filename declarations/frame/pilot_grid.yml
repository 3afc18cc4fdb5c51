label: MIMO Pilot Grid
base: false
help: Where pilots and data sit in a frame. The command "mimosm grid" draws a preset.
cpp: make_grid(...)

parameters:
  preset:
    argument: false
    type: choice
    initial: lte
    label: Preset
    options:
      lte: LTE
      wifi: Wi-Fi
      ht40: HT40
      psam: PSAM
      preamble: Preamble
      comb: Comb
      own: Own grid
    help: A standard layout, or your own.
  n_tx:
    argument: false
    hide: ${ 'all' if preset == 'own' else 'none' }
    range: false
  resource_blocks:
    argument: false
    type: int
    default: 1
    label: Resource blocks
    hide: ${ 'none' if preset == 'lte' else 'all' }
    help: From 1 to 110 resource blocks of 12 subcarriers.
  cell_id:
    argument: false
    type: int
    default: 0
    label: Cell ID
    hide: ${ 'part' if preset == 'lte' else 'all' }
    help: The cell's identity, which sets the places and values of the pilots.
  data_symbols:
    argument: false
    type: int
    default: 20
    label: Data symbols
    hide: ${ 'none' if preset in ('wifi', 'ht40', 'preamble') else 'all' }
    help: The data symbols of a frame.
  n_subcarriers:
    argument: false
    type: int
    default: 48
    label: Subcarriers
    hide: ${ 'none' if preset in ('preamble', 'comb') else 'all' }
    help: The subcarriers of a symbol.
  repeats:
    argument: false
    type: int
    default: 1
    label: Repeats
    hide: ${ 'none' if preset == 'preamble' else 'all' }
    help: Pilot symbols per antenna. 0 is for a blind receiver.
  orthogonal:
    argument: false
    type: bool
    default: false
    label: All antennas at once
    hide: ${ 'none' if preset == 'preamble' else 'all' }
    help: All antennas send orthogonal pilots at once. Otherwise they take turns.
  spacing:
    argument: false
    type: int
    default: 8
    label: Pilot spacing
    hide: ${ 'none' if preset in ('psam', 'comb') else 'all' }
    help: The distance between an antenna's pilots.
  length:
    argument: false
    type: int
    default: 6
    label: Filter length
    hide: ${ 'none' if preset == 'psam' else 'all' }
    help: The frames whose pilots an estimate uses.
  symbols:
    argument: false
    type: int
    default: 1
    label: Symbols
    hide: ${ 'none' if preset == 'comb' else 'all' }
    help: The symbols of a frame.
  pilots:
    type: array
    initial: '[[[1, 0]], [[0, 1]], [[0, 0]], [[0, 0]]]'
    label: Pilots
    hide: ${ 'none' if preset == 'own' else 'all' }
    help: The array [symbol, subcarrier, n_tx], with zeros where no pilot is sent.
  data_mask:
    type: array
    initial: '[[0], [0], [1], [1]]'
    label: Data mask
    hide: ${ 'none' if preset == 'own' else 'all' }
    help: The array [symbol, subcarrier], true for data. An element with neither pilot nor data
      is silent.
  subcarrier_spacing:
    type: real
    dtype: raw
    default: 0
    initial: null
    label: Subcarrier spacing (Hz)
    hide: ${ 'part' if subcarrier_spacing is None else 'none' }
    help: In Hz. A multipath channel needs it. For a preset, None is that of the standard, or
      else 0.
  symbol_time:
    type: real
    dtype: raw
    default: 1
    initial: null
    label: Symbol time (s)
    hide: ${ 'part' if symbol_time is None else 'none' }
    help: In seconds, prefix included. A Doppler frequency in Hz needs it. For a preset, None
      is that of the standard, or else 1.
  subcarriers:
    type: bins
    default: null
    label: FFT bins
    hide: ${ 'part' if preset == 'own' else 'all' }
    help: The rising FFT bins of the columns. None centres them on bin 0.
  pilot_power:
    argument: false
    type: real
    initial: 1
    label: Pilot power
    hide: ${ 'all' if preset == 'own' else 'part' }
    help: The power of a pilot element, over all antennas. Data has 1.
  null_dc:
    argument: false
    type: bool
    initial: false
    label: Leave out DC
    hide: ${ 'part' if preset in ('lte', 'preamble', 'comb') else 'all' }
    help: Leaves FFT bin 0 empty.
  span:
    type: int
    default: 1
    label: Span (frames)
    hide: ${ 'all' if preset == 'psam' else 'part' }
    help: The frames whose pilots serve one frame. Half of them come before it.
  order:
    type: choice
    default: frequency
    label: Data order
    options: {frequency: Frequency first, time: Time first}
    hide: ${ 'all' if preset == 'ht40' else 'part' }
    help: The axis along which the data runs first, and so where the slots of a space-time code
      lie.
  '**kwargs':
    argument: false
    field: false
    type: preset options
    help: Any of pilot_power (1), subcarrier_spacing, symbol_time, span, order and null_dc.

attribute: self.values().config.$name
attributes:
  pilots:
    returns: NDArray[np.complex128]
    cpp: pilots(self)
  data_mask:
    returns: NDArray[np.bool_]
    cpp: data_mask(self)
  n_tx: int
  symbols: int
  n_subcarriers: int
  subcarrier_spacing: float
  symbol_time: float
  span: int
  order: {returns: str, cpp: order(self)}
  subcarriers:
    returns: list[int]
    cpp: self.subcarriers()
    help: The FFT bins, for an OFDM block.
  size: {returns: int, cpp: self.size(), help: Elements per frame.}
  n_data: {returns: int, cpp: self.n_data()}
  n_pilots: {returns: int, cpp: self.values().n_pilots}
  data_elements:
    returns: NDArray[np.int64]
    cpp: elements(self.values().data_elements, self.n_data())
    help: Their places in the frame, in the order of the data.
  pilot_elements:
    returns: NDArray[np.int64]
    cpp: elements(self.values().pilot_elements, self.values().n_pilots)

methods:
  lte:
    static: true
    parameters:
      n_tx: {default: 2}
      resource_blocks:
      cell_id:
      '**kwargs': null
    returns: pilot_grid
    help: An LTE downlink subframe with its reference signals, for 1, 2 or 4 antennas.
  wifi:
    static: true
    parameters:
      n_tx: {default: 2}
      data_symbols:
      '**kwargs': null
    returns: pilot_grid
    help: The long training and data fields of 802.11n at 20 MHz, for 1 to 4 antennas.
  ht40:
    static: true
    parameters:
      n_tx: {default: 2}
      data_symbols: {default: 2}
      '**kwargs': null
    returns: pilot_grid
    help: The 108 data subcarriers of 802.11n at 40 MHz, with n_tx orthogonal pilot symbols and
      then data, always along time first.
  psam:
    static: true
    parameters:
      n_tx:
      spacing:
      length:
      '**kwargs':
        type: psam options
        help: Any of pilot_power (1), subcarrier_spacing, symbol_time, order and null_dc.
    returns: pilot_grid
    help: One carrier, with a pilot from each antenna at a regular spacing.
  preamble:
    static: true
    parameters:
      n_tx:
      data_symbols: {default: 64}
      n_subcarriers: {default: 1}
      repeats:
      orthogonal:
      '**kwargs': null
    returns: pilot_grid
    help: Pilot symbols for each antenna, and then data.
  comb:
    static: true
    parameters:
      n_tx:
      n_subcarriers:
      spacing: {default: 6}
      symbols:
      '**kwargs': null
    returns: pilot_grid
    help: In every symbol, antenna a has pilots on the subcarriers a, a + spacing, and so on.
  plot:
    parameters:
      path: {type: path, default: null, help: The file in which to save the drawing.}
    returns: Any
    cpp: plot(given[0], ...)
    help: Draws the frame, and returns the Figure.
  __str__: {returns: str, cpp: caption(self)}
  __repr__: {returns: str, cpp: describe(self)}

companion:
  value: ${ mimosm.pilot_grid(pilots, data_mask, subcarrier_spacing or 0, 1 if symbol_time is
    None else symbol_time, subcarriers, span, order) if preset == 'own' else getattr(mimosm.pilot_grid,
    preset)(n_tx, *dict(lte=(resource_blocks, cell_id), wifi=(data_symbols,), ht40=(data_symbols,),
    psam=(spacing, length), preamble=(data_symbols, n_subcarriers, repeats, orthogonal), comb=(n_subcarriers,
    spacing, symbols))[preset], pilot_power=pilot_power, subcarrier_spacing=subcarrier_spacing,
    symbol_time=symbol_time, order=order, null_dc=null_dc and preset != 'psam', **dict([] if preset
    == 'psam' else [('span', span)])) }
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
