# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_rb_receiver
label: Resource-Block Receiver
category: '[MIMO]/Interference'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: neighbour, label: Neighbour's grid, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- id: method
  label: Method
  dtype: enum
  default: irc-dl
  options: [irc-dl, lmmse-c, ls-c, irc, mrc]
  option_labels: [IRC-DL, LMMSE-C, LS-C, IRC, No rejection]
- {id: interferer_var, label: Interferer power, dtype: real, default: '1', hide: '${ ''none'' if method == ''lmmse-c'' else ''all'' }'}
- {id: width, label: Width, dtype: int, default: '12', hide: part}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: precoder, dtype: complex, vlen: '${ grid.n_tx }'}
outputs:
- {label: symbols, dtype: complex}
- {label: var, dtype: float, optional: true}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ grid.n_pilots and grid.n_data }', '${ isinstance(neighbour, mimosm.pilot_grid) }', '${ 2 <= n_rx <= 16 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= interferer_var }', '${ width >= 1 and grid.n_subcarriers % width == 0 }', '${ ''the pilots of the neighbour fall on our data, and each block has enough'' and mimosm.rb_receiver(grid, neighbour, n_rx, 1, method, 1, width) }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.rb_receiver(${grid}, ${neighbour}, ${n_rx}, ${noise_var}, method="${method}", interferer_var=${interferer_var}, width=${width})
  callbacks: ['set_noise_var(${noise_var})', 'set_interferer_var(${interferer_var})']
documentation: |-
  Receives one precoded stream under a neighbour cell whose pilots fall on our data. It estimates the channel itself, one for each resource block.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    precoder: The data's weight on each transmit antenna, one vector per frame.

  Output:
    symbols: The symbols with unit gain, for a Demapper.
    var (optional): Their variances.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    Neighbour's grid: The neighbour's grid. In LTE it is the same preset with that cell's ID. Give the ID of a MIMO Pilot Grid block.
    RX antennas: The receive antennas. The range is 2 to 16.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Method: IRC-DL needs only the places of the neighbour's pilots, and bears a delay. LS-C and LMMSE-C cancel those pilots, and need the neighbour in step.
    Interferer power: The neighbour's power per link, which LMMSE-C needs.
    Width: Subcarriers per resource block.
file_format: 1
