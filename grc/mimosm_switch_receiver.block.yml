id: mimosm_switch_receiver
label: Switch Receiver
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
- id: follow
  label: Transmitter's CSI
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: known_hold
  label: Its hold
  dtype: int
  default: '1'
  hide: ${ 'none' if follow else 'all' }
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
  multiplicity: ${ mimosm.companion.ports(id, 'rx', stats, 'n_rx') }
- label: csi
  dtype: complex
  vlen: ${ 2 * stats.n_rx }
- label: known
  dtype: complex
  vlen: ${ 2 * stats.n_rx }
  hide: ${ not follow }

outputs:
- label: out
  dtype: ${ 'float' if output == 'soft' else 'byte' }

asserts:
- ${ isinstance(stats, mimosm.channel_stats) }
- ${ stats.n_tx == 2 }
- ${ 0 <= noise_var }
- ${ 0 <= hold < 2**31 }
- ${ not follow or 0 <= known_hold < 2**31 }
- ${ output != 'soft' or noise_var > 0 }
- ${ output != 'soft' or 1e-30 <= llr_scale <= 1e30 }
- ${ output != 'soft' or llr_clip is None or llr_clip >= 1e-30 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.switch_receiver(${stats}, ${noise_var}, ${hold}, "${rule}", ${ output == 'soft' }, ${llr_scale}, ${llr_clip}, known_hold=${ 'None' if str(follow) == 'False' else known_hold })
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Receives a Switch Precoder, and finds the mode as it does.

  Input:
    rx: one port per receive antenna. A frame_start tag on the first one realigns.
    csi: H[rx][tx], row by row, one for each hold.
    known: with Transmitter's CSI, the matrices that the transmitter used, from a CSI Feedback or a Feedback Follower.

  Output:
    out: one bit per byte, or max-log soft bits ln P(1)/P(0) as floats.

  Parameters:
    Statistics, Noise variance, Rule: the same at both ends.
    Hold, Its hold: channel uses per matrix of csi and of known; 0 is for ever.
    Transmitter's CSI: needed whenever it may differ from csi.
    Soft-bit scale, Soft-bit limit: soft bits are multiplied by the scale, then limited. None is no limit. The convolutional decoder of gr-fec needs a limit of 2.6 or less.

file_format: 1
