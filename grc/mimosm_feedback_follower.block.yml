id: mimosm_feedback_follower
label: Feedback Follower
category: '[MIMO]/Precoding'
flags: [python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '2'
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: hold
  label: Hold
  dtype: int
  default: '1'
- id: subcarriers
  label: Subcarriers
  dtype: int
  default: '1'
  hide: part
- id: codebook
  label: Precoder codebook
  dtype: raw
  default: 'None'
- id: streams
  label: Streams
  dtype: int
  default: '0'
  hide: ${ 'part' if codebook is None else 'all' }

inputs:
- label: rx
  dtype: complex
- domain: message
  id: feedback
  optional: true

outputs:
- label: known
  dtype: complex
  vlen: ${ n_tx * ((streams or n_rx) if codebook is None else codebook.streams) }

asserts:
- ${ 1 <= n_tx <= 64 }
- ${ 1 <= n_rx <= 64 }
- ${ 1 <= hold < 2**31 }
- ${ 1 <= subcarriers <= 65536 }
- ${ hold == 1 or subcarriers == 1 }
- ${ codebook is None or isinstance(codebook, mimosm.precoder_codebook) and codebook.n_tx == n_tx }
- ${ 0 <= streams <= n_tx }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.feedback_follower(${n_tx}, ${n_rx}, ${hold}, ${subcarriers}, ${codebook}, ${ streams if str(codebook) == 'None' else 0 })

documentation: |-
  Tells a receiver which update its transmitter used, however late or lossy the way back is.

  Input:
    rx: one antenna's data elements, with the precoder's tags.
    feedback: every message, straight from the CSI Feedback or Beam Selector.

  Output:
    known: that update's matrix, row by row, one for each hold. An update that has not come here gives NaN, which receivers erase.

  Parameters:
    Hold: elements per output matrix. It must divide the precoder's frame, and be 1 with subcarriers.
    Precoder codebook, Streams: with either, the block follows a Matrix Precoder's W, and else H.

file_format: 1
