# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_precoder_codebook
label: MIMO Precoder Codebook
category: '[MIMO]/Precoding'
flags: [show_id, python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '4'}
- {id: streams, label: Streams, dtype: int, default: '2'}
- {id: size, label: Size, dtype: int, default: '64'}
- id: distance
  label: Distance
  dtype: enum
  default: projection
  options: [projection, chordal, fubini-study]
  option_labels: [Projection, Chordal, Fubini-Study]
- {id: phases, label: Phases, dtype: raw, default: None, hide: part}
- {id: stats, label: Statistics, dtype: raw, default: None, hide: part}
value: ${ mimosm.precoder_codebook(n_tx, streams, size, distance, phases, stats) }
templates: {imports: from gnuradio import mimosm, var_make: 'self.${id} = ${id} = mimosm.precoder_codebook(${n_tx}, ${streams}, ${size}, "${distance}", ${phases}, ${stats})'}
documentation: |-
  Precoders that a few bits of feedback can name, for CSI feedback, a matrix precoder and a feedback follower.

  Input, Output: none. Put this block's ID into a field of other blocks. The variable has the attributes n_tx, streams, size, distance, phases.

  Parameters:
    TX antennas: The transmit antennas, from 2 to 16.
    Streams: The streams, fewer than the antennas.
    Size: The words, from 2 to 4096.
    Distance: Projection suits the rules of least MSE and least singular value, Fubini-Study mutual information, and chordal orthogonal codes.
    Phases: A whole number for each antenna. None searches for the largest least distance.
    Statistics: Weights the words by the root of its transmit correlation.
file_format: 1
