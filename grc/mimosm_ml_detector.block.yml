# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_ml_detector
label: ML Detector
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '4'}
- {id: noise_var, label: Noise variance, dtype: real, default: '1', hide: '${ ''none'' if output == ''soft'' or priors else ''part'' }'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- id: priors
  label: Priors
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * codebook.n_tx }'}
- {label: priors, dtype: float, hide: '${ not priors }'}
outputs:
- {label: bits, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ ''the codebook is small enough to search'' and mimosm.ml_detector(codebook, 1) }', '${ 1 <= n_rx <= 64 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ not priors or noise_var > 0 }', '${ output != ''soft'' or noise_var > 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.ml_detector(${codebook}, ${n_rx}, noise_var=${noise_var}, hold=${hold}, soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, priors=${priors})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Exact maximum-likelihood detection of any codebook, with the channel known.

  Input:
    rx: One port per receive antenna. A frame_start tag on the first one realigns a codebook of several slots.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    priors: ln P(1)/P(0) for each bit. With them, soft bits are extrinsic.

  Output:
    bits: One bit per byte, or exact max-log soft bits ln P(1)/P(0) as floats. A codeword with NaN, infinity or silence gets soft bits of 0.

  Parameters:
    Codebook: Any codebook. One that takes more than 2^20 slices to search is refused. Give the ID of a MIMO Codebook block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Noise variance: The noise variance per receive antenna. Only soft bits and priors depend on it.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
    Priors: Adds an input with what is known of each bit.
file_format: 1
