id: mimosm_thp_user
label: THP User
category: '[MIMO]/Precoding'
flags: [python]

parameters:
- id: user
  label: User
  dtype: int
  default: '0'
- id: users
  label: Users
  dtype: int
  default: '4'
- id: modulation
  label: Modulation
  dtype: string
  default: 'qpsk'
- id: block
  label: Block
  dtype: int
  default: '64'
- id: pilots
  label: Pilots per user
  dtype: int
  default: '4'
- id: subcarriers
  label: Subcarriers
  dtype: int
  default: '1'
  hide: part
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
  hide: ${ 'none' if output == 'soft' or sweeps else 'all' }
- id: sweeps
  label: Sweeps
  dtype: int
  default: '0'
  hide: part
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- id: llr_scale
  label: Soft-bit scale
  dtype: real
  default: '1'
  hide: ${ 'part' if output == 'soft' else 'all' }
- id: llr_clip
  label: Soft-bit limit
  dtype: raw
  default: 'None'
  hide: ${ 'part' if output == 'soft' else 'all' }

inputs:
- label: rx
  dtype: complex

outputs:
- label: out
  dtype: ${ 'float' if output == 'soft' else 'byte' }

asserts:
- ${ 1 <= users <= 16 }
- ${ 'the modulation is qpsk, or from 4qam to 1024qam' and mimosm.thp_precoder(1, 1, modulation) }
- ${ 1 <= block <= 65536 }
- ${ 1 <= pilots <= 256 }
- ${ 1 <= subcarriers <= 65536 }
- ${ (users * pilots + block) * subcarriers <= 2**22 }
- ${ 0 <= user < users }
- ${ 0 <= noise_var }
- ${ 0 <= sweeps }
- ${ output != 'soft' or noise_var > 0 }
- ${ output != 'soft' or 1e-30 <= llr_scale <= 1e30 }
- ${ output != 'soft' or llr_clip is None or llr_clip >= 1e-30 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.thp_user(${user}, ${users}, ${modulation}, ${block}, ${pilots}, ${subcarriers}, ${noise_var}, ${ output == 'soft' }, ${llr_scale}, ${llr_clip}, ${sweeps})
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  One user of a THP Downlink. It needs only its own samples, at any scale.

  Input:
    rx: whole frames. A frame_start tag realigns.

  Output:
    out: one bit per byte, or max-log soft bits ln P(1)/P(0) as floats.

  Parameters:
    User: from 0.
    Users, Modulation, Block, Pilots per user, Subcarriers: as at the transmitter.
    Sweeps: of the thesis's iterative equaliser. 0 is its limit, which is best.
    Soft-bit scale, Soft-bit limit: soft bits are multiplied by the scale, then limited. None is no limit. The convolutional decoder of gr-fec needs a limit of 2.6 or less.

file_format: 1
