id: mimosm_switch_precoder
label: Switch Precoder
category: '[MIMO]/Precoding'
flags: [python]

parameters:
- id: stats
  label: Statistics
  dtype: raw
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
- id: hold
  label: Hold
  dtype: int
  default: '2'
- id: rule
  label: Rule
  dtype: enum
  default: exact
  options: [exact, cheap]
  option_labels: [Least distance, Least singular value]
- id: feedback
  label: Channel from
  dtype: enum
  default: stream
  options: [stream, messages]
  option_labels: [Stream, Messages]
- id: subcarriers
  label: Subcarriers
  dtype: int
  default: '1'
  hide: ${ 'part' if feedback == 'messages' else 'all' }

inputs:
- label: bits
  dtype: byte
- label: csi
  dtype: complex
  vlen: ${ 2 * stats.n_rx }
  hide: ${ feedback == 'messages' }
- domain: message
  id: feedback
  optional: true
  hide: ${ feedback != 'messages' }

outputs:
- label: tx
  dtype: complex
  multiplicity: 2
- label: mode
  dtype: float
  optional: true

asserts:
- ${ isinstance(stats, mimosm.channel_stats) }
- ${ stats.n_tx == 2 }
- ${ 0 <= noise_var }
- ${ 0 <= hold < 2**31 }
- ${ feedback != 'messages' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.switch_precoder(${stats}, ${noise_var}, ${hold}, "${rule}", feedback="${feedback}", subcarriers=${ subcarriers if feedback == 'messages' else 1 })
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Sends two QPSK streams or 16-QAM Alamouti, whichever the channel keeps further apart. Each has its covariance precoder.

  Input:
    bits: one bit per byte, 8 for a codeword of 2 slots.
    csi: H[rx][tx], row by row, one for each hold. With messages, the port feedback takes its place, and the block starts with ones on the diagonal.

  Output:
    tx: the two antennas.
    mode (optional): for each codeword, 1 if it multiplexes, and else 0.

  Parameters:
    Statistics, Noise variance, Rule: the same at both ends.
    Hold: channel uses per matrix; 0 is for ever. With messages it is the frame: a new update starts with the next one, and a tag on each gives the update's number to a Feedback Follower.
    Subcarriers: the matrices of a message. The elements of a frame take them in turn.

file_format: 1
