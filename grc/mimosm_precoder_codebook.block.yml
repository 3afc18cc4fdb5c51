id: mimosm_precoder_codebook
label: MIMO Precoder Codebook
category: '[MIMO]/Precoding'
flags: [show_id, python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '4'
- id: streams
  label: Streams
  dtype: int
  default: '2'
- id: size
  label: Size
  dtype: int
  default: '64'
- id: distance
  label: Distance
  dtype: enum
  default: projection
  options: [projection, chordal, fubini-study]
  option_labels: [Projection, Chordal, Fubini-Study]
- id: phases
  label: Phases
  dtype: raw
  default: 'None'
  hide: part
- id: stats
  label: Statistics
  dtype: raw
  default: 'None'
  hide: part

value: ${ mimosm.precoder_codebook(n_tx, streams, size, distance, phases, stats) }

templates:
  imports: from gnuradio import mimosm
  var_make: |-
    self.${id} = ${id} = mimosm.precoder_codebook(${n_tx}, ${streams}, ${size}, "${distance}", ${phases}, ${stats})

documentation: |-
  Precoders that a few bits of feedback can name. Put this block's ID into CSI Feedback, Matrix Precoder and Feedback Follower.

  Input, Output: none. The variable has the attributes n_tx, streams, size, phases and distance.

  Parameters:
    TX antennas: 2 to 16. Streams: fewer. Size: 2 to 4096 words.
    Distance: projection suits the rules of least MSE and least singular value, Fubini-Study mutual information, and chordal orthogonal codes.
    Phases: a whole number for each antenna. None searches for the largest least distance.
    Statistics: weights the words by the root of its transmit correlation.

file_format: 1
