# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_grid_fading_source
label: Grid Fading Source
category: '[MIMO]/Channel'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: stats, label: Statistics, dtype: raw}
- {id: seed, label: Seed, dtype: int, default: '0', hide: part}
- {id: frames, label: Frames per draw, dtype: int, default: '1'}
outputs:
- {label: csi, dtype: complex, vlen: '${ stats.n_rx * stats.n_tx }'}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ isinstance(stats, (mimosm.channel_stats, mimosm.cdl)) }', '${ 0 <= seed < 2**64 }', '${ 1 <= frames <= 4096 }', '${ stats.n_tx == grid.n_tx }', '${ stats.doppler * grid.symbol_time <= 0.5 or grid.symbols == 1 }', '${ len(stats.delays) == 1 or grid.n_subcarriers == 1 or grid.subcarrier_spacing > 0 }', '${ stats.doppler * grid.symbol_time * (grid.symbols * frames - 1) <= 1000 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.grid_fading_source(${grid}, ${stats}, seed=${seed}, frames=${frames})
  callbacks: ['set_doppler((${stats}).doppler)']
documentation: |-
  The channel of every element of a grid, for simulation in the frequency domain. Connect it to an Apply Channel block with a hold of 1. In Python, process(count) gives that many frames.

  Output:
    csi: The matrix H[rx][tx], row by row, one for each element.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    Statistics: What the channel is like. The delays are exact, and its sample rate plays no part. Give the ID of a MIMO Channel Statistics or MIMO CDL Description block.
    Seed: The same seed gives the same fading.
    Frames per draw: The channel runs on through this many frames, and is then drawn anew. A grid with a span above 1 needs a channel that runs on, such as a Kronecker Channel. The range is 1 to 4096.
file_format: 1
