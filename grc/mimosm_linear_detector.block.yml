# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_linear_detector
label: Linear Detector
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '4'}
- {id: noise_var, label: Noise variance, dtype: real, default: '1'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft, symbols]
  option_labels: [Bits, Soft bits, Symbols]
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- id: method
  label: Method
  dtype: enum
  default: mmse
  options: [mmse, zf]
  option_labels: [MMSE, Zero forcing]
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * codebook.n_tx }'}
outputs:
- {label: out, dtype: '${ ''complex'' if output == ''symbols'' else ''float'' if output == ''soft'' else ''byte'' }', multiplicity: '${ mimosm.companion.ports(id, ''tx'', codebook, ''n_tx'') if output == ''symbols'' else 1 }'}
- {label: var, dtype: float, multiplicity: '${ mimosm.companion.ports(id, ''tx'', codebook, ''n_tx'') if output == ''symbols'' else 1 }', optional: true, hide: '${ output != ''symbols'' }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ 1 <= n_rx <= 64 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ output != ''soft'' or noise_var > 0 }', '${ n_rx >= codebook.n_tx or method == ''mmse'' and noise_var > 0 }', '${ ''the codebook is smx or small enough to search'' and mimosm.linear_detector(codebook, 1, symbols=output == ''symbols'') }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.linear_detector(${codebook}, ${n_rx}, noise_var=${noise_var}, hold=${hold}, soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, method="${method}", symbols=${ output == 'symbols' })
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Zero forcing or MMSE equalisation, with the channel known, and then the nearest codeword.

  Input:
    rx: One port per receive antenna. A frame_start tag on the first one realigns a codebook of several slots.
    csi: The matrix H[rx][tx], row by row, one for each hold.

  Output:
    out: One bit per byte; max-log soft bits ln P(1)/P(0) as floats; or, on one port per transmit antenna, its symbols with unit gain. NaN, infinity, silence or a channel that cannot be inverted gives soft bits and symbols of 0.
    var (optional): With symbols, the variance of each one's noise and interference. It is infinite where they are unusable.

  Parameters:
    Codebook: Any codebook. Spatial multiplexing may have any size. Give the ID of a MIMO Codebook block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
    Method: MMSE needs the true noise variance. Zero forcing needs at least as many receive as transmit antennas.
file_format: 1
