# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_mean_feedback_precoder
label: Mean Feedback Precoder
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: stats, label: Statistics, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- {id: correlation, label: Correlation, dtype: real, default: '1'}
- {id: error_var, label: Error variance, dtype: real, default: '0'}
- id: rule
  label: Rule
  dtype: enum
  default: chernoff
  options: [chernoff, snr, beam]
  option_labels: [Chernoff bound, Mean SNR (published), Always a beam]
- {id: hold, label: Hold, dtype: int, default: '1'}
- id: feedback
  label: Channel from
  dtype: enum
  default: stream
  options: [stream, messages]
  option_labels: [Stream, Messages]
- {id: subcarriers, label: Subcarriers, dtype: int, default: '1', hide: '${ ''part'' if feedback == ''messages'' else ''all'' }'}
- id: design_only
  label: Design only
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
inputs:
- {label: in, dtype: complex, vlen: '${ stats.n_rx * stats.n_tx if design_only else 1 }', multiplicity: '${ 1 if design_only else mimosm.companion.ports(id, ''in'', stats, ''n_tx'') }'}
- {label: csi, dtype: complex, vlen: '${ stats.n_rx * stats.n_tx }', hide: '${ feedback == ''messages'' or design_only }'}
- {domain: message, id: feedback, optional: true, hide: '${ feedback != ''messages'' }'}
outputs:
- {label: out, dtype: complex, vlen: '${ stats.n_tx * stats.n_tx if design_only else 1 }', multiplicity: '${ 1 if design_only else mimosm.companion.ports(id, ''out'', stats, ''n_tx'') }'}
- {label: precoder, dtype: complex, vlen: '${ stats.n_tx * stats.n_tx }', optional: true, hide: '${ design_only }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ ''the codebook is an orthogonal code'' and codebook.code_symbols }', '${ isinstance(stats, mimosm.channel_stats) }', '${ stats.k_factor == 0 }', '${ 0 <= noise_var <= 1e30 }', '${ -1 <= correlation <= 1 }', '${ 0 <= error_var }', '${ 0 <= hold < 2**31 }', '${ feedback != ''messages'' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }', '${ not design_only or hold == 1 and feedback == ''stream'' }', '${ codebook.n_tx == stats.n_tx <= 16 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.mean_feedback_precoder(${codebook}, ${stats}, ${noise_var}, correlation=${correlation}, error_var=${error_var}, rule="${rule}", hold=${hold}, feedback="${feedback}", subcarriers=${ subcarriers if feedback == 'messages' else 1 }, design_only=${design_only})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Sends an orthogonal code on one beam, from an old and noisy channel. If that promises too little, it takes the covariance precoder.

  Input:
    in: The ports of a mapper.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    feedback (optional): Updates from a CSI Feedback block, in place of the matrices. Until the first one comes, the matrix has ones on its diagonal.

  Output:
    out: One port per transmit antenna.
    precoder (optional): W[tx][stream], row by row, for an Effective Channel.

  Parameters:
    Codebook: An orthogonal code. Give the ID of a MIMO Codebook block.
    Statistics: What the channel is like. Give the ID of a MIMO Channel Statistics block.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Correlation: The correlation between the csi and the present channel, J0(2 pi Doppler delay). The range is -1 to 1.
    Error variance: The variance of the error in each entry of the csi.
    Rule: When to leave the beam. Chernoff takes the better bound. The published rule, by the SNR, drops the beam in fades, where it is needed most.
    Hold: Channel uses per matrix; 0 is for ever. With messages it is the frame. A new update then starts with the next frame, and a tag on each gives the update's number to a feedback follower.
    Channel from: Whether the matrices come from the last input, or from the port feedback.
    Subcarriers: The matrices of a message. The elements of a frame take them in turn.
    Design only: The only input is then csi, and the only output the precoder. A receiver uses this behind a feedback follower.
file_format: 1
