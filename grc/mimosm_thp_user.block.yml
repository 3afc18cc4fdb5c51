# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_thp_user
label: THP User
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: user, label: User, dtype: int, default: '0'}
- {id: users, label: Users, dtype: int, default: '4'}
- {id: modulation, label: Modulation, dtype: string, default: qpsk}
- {id: block, label: Block, dtype: int, default: '64'}
- {id: pilots, label: Pilots per user, dtype: int, default: '4'}
- {id: subcarriers, label: Subcarriers, dtype: int, default: '1', hide: part}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1', hide: '${ ''none'' if output == ''soft'' or sweeps else ''all'' }'}
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: sweeps, label: Sweeps, dtype: int, default: '0', hide: part}
inputs:
- {label: rx, dtype: complex}
outputs:
- {label: out, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
asserts: ['${ 1 <= users <= 16 }', '${ ''the modulation is qpsk, or from 4qam to 1024qam'' and mimosm.thp_precoder(1, 1, modulation) }', '${ 1 <= block <= 65536 }', '${ 1 <= pilots <= 256 }', '${ 1 <= subcarriers <= 65536 }', '${ (users * pilots + block) * subcarriers <= 2**22 }', '${ 0 <= noise_var <= 1e30 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ 0 <= sweeps }', '${ 0 <= user < users }', '${ output != ''soft'' or noise_var > 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.thp_user(${user}, ${users}, ${modulation}, block=${block}, pilots=${pilots}, subcarriers=${subcarriers}, noise_var=${noise_var}, soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, sweeps=${sweeps})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  One user of a THP Downlink. It needs only its own samples, at any scale.

  Input:
    rx: Whole frames. A frame_start tag realigns.

  Output:
    out: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats.

  Parameters:
    User: The user's number, from 0.
    Users: The users, with one antenna each. The range is 1 to 16.
    Modulation: One of qpsk, 8qam, 16qam, ... 1024qam.
    Block: Data symbols per frame. The range is 1 to 65536.
    Pilots per user: Pilot symbols for each user. More make the gain more exact. The range is 1 to 256.
    Subcarriers: The subcarriers of a symbol. The range is 1 to 65536.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
    Sweeps: The sweeps of the thesis's iterative equaliser. 0 is its limit, which is best.
file_format: 1
