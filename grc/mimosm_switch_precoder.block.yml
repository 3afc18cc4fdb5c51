# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_switch_precoder
label: Switch Precoder
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: stats, label: Statistics, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- {id: hold, label: Hold, dtype: int, default: '2'}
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
- {id: subcarriers, label: Subcarriers, dtype: int, default: '1', hide: '${ ''part'' if feedback == ''messages'' else ''all'' }'}
inputs:
- {label: bits, dtype: byte}
- {label: csi, dtype: complex, vlen: '${ 2 * stats.n_rx }', hide: '${ feedback == ''messages'' }'}
- {domain: message, id: feedback, optional: true, hide: '${ feedback != ''messages'' }'}
outputs:
- {label: tx, dtype: complex, multiplicity: 2}
- {label: mode, dtype: float, optional: true}
asserts: ['${ isinstance(stats, mimosm.channel_stats) }', '${ stats.n_tx == 2 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ feedback != ''messages'' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.switch_precoder(${stats}, ${noise_var}, hold=${hold}, rule="${rule}", feedback="${feedback}", subcarriers=${ subcarriers if feedback == 'messages' else 1 })
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Sends two QPSK streams or 16-QAM Alamouti, whichever the channel keeps further apart. Each has its covariance precoder.

  Input:
    bits: One bit per byte, 8 for a codeword of 2 slots.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    feedback (optional): Updates from a CSI Feedback block, in place of the matrices. Until the first one comes, the matrix has ones on its diagonal.

  Output:
    tx: The two antennas.
    mode (optional): For each codeword, 1 if it multiplexes, and else 0.

  Parameters:
    Statistics: What the channel is like. Give the ID of a MIMO Channel Statistics block.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Hold: Channel uses per matrix; 0 is for ever. With messages it is the frame. A new update then starts with the next frame, and a tag on each gives the update's number to a feedback follower.
    Rule: How the mode is chosen. Give both ends the same rule, statistics and noise variance.
    Channel from: Whether the matrices come from the last input, or from the port feedback.
    Subcarriers: The matrices of a message. The elements of a frame take them in turn.
file_format: 1
