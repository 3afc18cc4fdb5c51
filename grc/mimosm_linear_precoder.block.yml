# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_linear_precoder
label: Linear Precoder
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- id: method
  label: Method
  dtype: enum
  default: zf
  options: [zf, mmse, svd]
  option_labels: [Zero forcing, MMSE, SVD]
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1', hide: '${ ''none'' if method == ''mmse'' else ''all'' }'}
- {id: streams, label: Streams, dtype: int, default: '0', hide: '${ ''none'' if method == ''svd'' else ''all'' }'}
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
- {label: in, dtype: complex, vlen: '${ n_rx * n_tx if design_only else 1 }', multiplicity: '${ 1 if design_only else mimosm.companion.ports(id, ''in'', ((streams or min(n_tx, n_rx)) if method == ''svd'' else n_rx)) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * n_tx }', hide: '${ feedback == ''messages'' or design_only }'}
- {domain: message, id: feedback, optional: true, hide: '${ feedback != ''messages'' }'}
outputs:
- {label: out, dtype: complex, vlen: '${ n_tx * ((streams or min(n_tx, n_rx)) if method == ''svd'' else n_rx) if design_only else 1 }', multiplicity: '${ 1 if design_only else mimosm.companion.ports(id, ''out'', n_tx) }'}
- {label: precoder, dtype: complex, vlen: '${ n_tx * ((streams or min(n_tx, n_rx)) if method == ''svd'' else n_rx) }', optional: true, hide: '${ design_only }'}
asserts: ['${ 1 <= n_tx <= 64 }', '${ 1 <= n_rx <= 64 }', '${ 0 <= hold < 2**31 }', '${ 0 <= noise_var <= 1e30 }', '${ feedback != ''messages'' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }', '${ not design_only or hold == 1 and feedback == ''stream'' }', '${ method == ''svd'' or n_rx <= min(n_tx, 16) }', '${ method != ''svd'' or 0 <= streams <= min(n_tx, n_rx) and n_tx <= 16 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.linear_precoder(${n_tx}, ${n_rx}, method="${method}", hold=${hold}, noise_var=${noise_var}, streams=${ streams if method == 'svd' else 0 }, feedback="${feedback}", subcarriers=${ subcarriers if feedback == 'messages' else 1 }, design_only=${design_only})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Zero-forcing, MMSE or SVD precoding. It keeps the power of the streams.

  Input:
    in: One port per stream, from a mapper.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    feedback (optional): Updates from a CSI Feedback block, in place of the matrices. Until the first one comes, the matrix has ones on its diagonal.

  Output:
    out: One port per transmit antenna.
    precoder (optional): W[tx][stream], row by row, for an Effective Channel.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 64.
    RX antennas: The receive antennas. The range is 1 to 64.
    Method: Zero forcing and MMSE send a stream to each receive antenna. SVD takes the strongest modes, with equal powers.
    Hold: Channel uses per matrix; 0 is for ever. With messages it is the frame. A new update then starts with the next frame, and a tag on each gives the update's number to a feedback follower.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Streams: The modes that SVD takes; 0 is as many as possible.
    Channel from: Whether the matrices come from the last input, or from the port feedback.
    Subcarriers: The matrices of a message. The elements of a frame take them in turn.
    Design only: The only input is then csi, and the only output the precoder. A receiver uses this behind a feedback follower.
file_format: 1
