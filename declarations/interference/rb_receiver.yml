label: Resource-Block Receiver
help: Receives one precoded stream under a neighbour cell whose pilots fall on our data. It estimates
  the channel itself, one for each resource block.

parameters:
  grid: {check: grid.n_pilots and grid.n_data}
  neighbour:
    type: grid
    label: Neighbour's grid
    help: The neighbour's grid. In LTE it is the same preset with that cell's ID.
  n_rx: {range: [2, 16]}
  noise_var:
  method:
    type: choice
    default: irc-dl
    label: Method
    options:
      irc-dl: IRC-DL
      lmmse-c: LMMSE-C
      ls-c: LS-C
      irc: IRC
      mrc: No rejection
    help: IRC-DL needs only the places of the neighbour's pilots, and bears a delay. LS-C and
      LMMSE-C cancel those pilots, and need the neighbour in step.
  interferer_var:
    type: real
    default: 1
    setter: true
    label: Interferer power
    hide: ${ 'none' if method == 'lmmse-c' else 'all' }
    check: 0 <= interferer_var
    help: The neighbour's power per link, which LMMSE-C needs.
  width:
    type: int
    default: 12
    label: Width
    hide: part
    help: Subcarriers per resource block.

inputs:
  rx: {like: frames}
  precoder:
    vlen: grid.n_tx
    help: The data's weight on each transmit antenna, one vector per frame.
outputs:
  symbols:
    help: The symbols with unit gain, for a Demapper.
  var: {dtype: float, optional: true, help: Their variances.}

checks:
- width >= 1 and grid.n_subcarriers % width == 0
- >-
  'the pilots of the neighbour fall on our data, and each block has enough' and mimosm.rb_receiver(grid,
  neighbour, n_rx, 1, method, 1, width)
