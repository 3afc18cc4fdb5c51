label: Grid Fading Source
help: The channel of every element of a grid, for simulation in the frequency domain. Connect
  it to an Apply Channel block with a hold of 1. In Python, process(count) gives that many frames.

parameters:
  grid:
  stats:
    type: fading
    help: What the channel is like. The delays are exact, and its sample rate plays no part.
  seed: {help: The same seed gives the same fading.}
  frames:
    type: int
    default: 1
    label: Frames per draw
    range: [1, 4096]
    help: The channel runs on through this many frames, and is then drawn anew. A grid with a
      span above 1 needs a channel that runs on, such as a Kronecker Channel.
outputs:
  csi:
    vlen: stats.n_rx * stats.n_tx
    help: The matrix H[rx][tx], row by row, one for each element.

checks:
- stats.n_tx == grid.n_tx
- stats.doppler * grid.symbol_time <= 0.5 or grid.symbols == 1
- len(stats.delays) == 1 or grid.n_subcarriers == 1 or grid.subcarrier_spacing > 0
- stats.doppler * grid.symbol_time * (grid.symbols * frames - 1) <= 1000

methods:
  set_doppler:
    parameters: {doppler: null}
    help: Changes the speed of the fading.

companion:
  callbacks:
  - set_doppler((${stats}).doppler)
