# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_switch_receiver
label: Switch Receiver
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
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- id: follow
  label: Transmitter's CSI
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- {id: known_hold, label: Its hold, dtype: int, default: '1', hide: '${ ''none'' if follow else ''all'' }'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', stats, ''n_rx'') }'}
- {label: csi, dtype: complex, vlen: '${ 2 * stats.n_rx }'}
- {label: known, dtype: complex, vlen: '${ 2 * stats.n_rx }', hide: '${ not follow }'}
outputs:
- {label: out, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
asserts: ['${ isinstance(stats, mimosm.channel_stats) }', '${ stats.n_tx == 2 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ not follow or 0 <= known_hold < 2**31 }', '${ output != ''soft'' or noise_var > 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.switch_receiver(${stats}, ${noise_var}, hold=${hold}, rule="${rule}", soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, known_hold=${ 'None' if str(follow) == 'False' else known_hold })
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Receives a Switch Precoder, and finds the mode as it does.

  Input:
    rx: One port per receive antenna. A frame_start tag on the first one realigns.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    known: The matrices that the transmitter used, from a CSI Feedback or a Feedback Follower.

  Output:
    out: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats.

  Parameters:
    Statistics: What the channel is like. Give the ID of a MIMO Channel Statistics block.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Rule: How the mode is chosen. Give both ends the same rule, statistics and noise variance.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
    Transmitter's CSI: Adds the input known.
    Its hold: Channel uses per matrix of the input known; 0 is for ever. That input is needed whenever the transmitter's matrices may differ from csi, and None leaves it out.
file_format: 1
