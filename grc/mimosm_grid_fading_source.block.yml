id: mimosm_grid_fading_source
label: Grid Fading Source
category: '[MIMO]/Channel'
flags: [python]

parameters:
- id: grid
  label: Grid
  dtype: raw
- id: stats
  label: Statistics
  dtype: raw
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part
- id: frames
  label: Frames per draw
  dtype: int
  default: '1'

outputs:
- label: csi
  dtype: complex
  vlen: ${ stats.n_rx * stats.n_tx }

asserts:
- ${ isinstance(grid, mimosm.pilot_grid) }
- ${ isinstance(stats, mimosm.channel_stats) }
- ${ stats.n_tx == grid.n_tx }
- ${ 0 <= seed < 2**64 }
- ${ 1 <= frames <= 4096 }
- ${ stats.doppler * grid.symbol_time <= 0.5 or grid.symbols == 1 }
- ${ len(stats.delays) == 1 or grid.n_subcarriers == 1 or grid.subcarrier_spacing > 0 }
- ${ stats.doppler * grid.symbol_time * (grid.symbols * frames - 1) <= 1000 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.grid_fading_source(${grid}, ${stats}, ${seed}, ${frames})
  callbacks:
  - set_doppler((${stats}).doppler)

documentation: |-
  The channel of every element of a grid, for simulation in the frequency domain. Connect it to an Apply Channel block with a hold of 1.

  Output:
    csi: the matrix H[rx][tx], row by row, one for each element.

  Parameters:
    Grid: the ID of a MIMO Pilot Grid block.
    Statistics: the ID of a MIMO Channel Statistics block. The delays are exact, and its sample rate plays no part.
    Seed: the same seed gives the same fading.
    Frames per draw: the channel runs on through this many frames, and is then drawn anew. A grid with a span above 1 needs a channel that runs on, such as a Kronecker Channel.

file_format: 1
