# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_irc_preprocessor
label: IRC Pre-Processor
category: '[MIMO]/Interference'
flags: [python]
parameters:
- {id: grid, label: Grid, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '4'}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- {id: outputs, label: Outputs, dtype: int, default: '2'}
- {id: words, label: Words, dtype: raw, default: None}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * grid.n_tx }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', outputs) }'}
- {label: csi, dtype: complex, vlen: '${ outputs * grid.n_tx }', optional: true}
- {label: index, dtype: float, optional: true}
asserts: ['${ isinstance(grid, mimosm.pilot_grid) }', '${ grid.n_pilots and grid.n_data }', '${ 2 <= n_rx <= 16 }', '${ 0 <= noise_var <= 1e30 }', '${ grid.n_tx <= outputs <= n_rx }', '${ words is None or all(len(word) == n_rx and len(word[0]) == outputs for word in words) }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.irc_preprocessor(${grid}, ${n_rx}, ${noise_var}, outputs=${outputs}, words=${words})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Combines many antennas into the few inputs of an IRC Receiver, with one matrix for each frame. It is for flat channels.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    csi: H[rx][tx] for every element, as from an estimator that keeps the pilots.

  Output:
    rx: The frames of the combined antennas.
    csi (optional): Their matrices.
    index (optional): Each frame's word, or -1.

  Parameters:
    Grid: Where pilots and data sit in a frame. Give the ID of a MIMO Pilot Grid block.
    RX antennas: The receive antennas. The range is 2 to 16.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Outputs: The antennas after combining.
    Words: None takes the best combination. From a list [word, n_rx, outputs], such as mimosm.pack_subspaces(4, 2, 16), it takes the word with the highest SINR.
file_format: 1
