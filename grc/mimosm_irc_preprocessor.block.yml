id: mimosm_irc_preprocessor
label: IRC Pre-Processor
category: '[MIMO]/Interference'
flags: [python]

parameters:
- id: grid
  label: Grid
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '4'
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
- id: outputs
  label: Outputs
  dtype: int
  default: '2'
- id: words
  label: Words
  dtype: raw
  default: 'None'

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * grid.n_tx }

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'out', outputs) }
- label: csi
  dtype: complex
  vlen: ${ outputs * grid.n_tx }
  optional: true
- label: index
  dtype: float
  optional: true

asserts:
- ${ isinstance(grid, mimosm.pilot_grid) }
- ${ 2 <= n_rx <= 16 }
- ${ grid.n_pilots and grid.n_data }
- ${ 0 <= noise_var }
- ${ grid.n_tx <= outputs <= n_rx }
- ${ words is None or all(len(word) == n_rx and len(word[0]) == outputs for word in words) }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.irc_preprocessor(${grid}, ${n_rx}, ${noise_var}, ${outputs}, ${words})
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Combines many antennas into the few inputs of an IRC Receiver, with one matrix for each frame. It is for flat channels.

  Input:
    rx: one port per receive antenna, with whole frames. A frame_start tag on the first one realigns.
    csi: H[rx][tx] for every element, as from an estimator that keeps the pilots.

  Output:
    rx, csi: the same for the combined antennas.
    index (optional): each frame's word, or -1.

  Parameters:
    Words: None takes the best combination. With a list such as mimosm.pack_subspaces(4, 2, 16), it takes the word with the highest SINR.

file_format: 1
