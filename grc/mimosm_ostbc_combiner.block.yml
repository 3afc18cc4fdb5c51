# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_ostbc_combiner
label: OSTBC Combiner
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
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
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * codebook.n_tx }'}
outputs:
- {label: out, dtype: '${ ''complex'' if output == ''symbols'' else ''float'' if output == ''soft'' else ''byte'' }'}
- {label: var, dtype: float, optional: true, hide: '${ output != ''symbols'' }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ ''the codebook is alamouti, ostbc or stbcsm'' and codebook.code_symbols }', '${ 1 <= n_rx <= 64 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ output != ''symbols'' or not codebook.name.startswith(''stbcsm'') }', '${ output != ''soft'' or noise_var > 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.ostbc_combiner(${codebook}, ${n_rx}, noise_var=${noise_var}, hold=${hold}, soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, symbols=${ output == 'symbols' })
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  The linear combiner of an orthogonal space-time block code, and the fast detector of STBC-SM. It is exact ML while the channel stays the same for a codeword.

  Input:
    rx: One port per receive antenna. A frame_start tag on the first one realigns.
    csi: The matrix H[rx][tx], row by row, one for each hold.

  Output:
    out: One bit per byte; max-log soft bits ln P(1)/P(0) as floats; or the code's symbols, with unit gain and unit mean energy.
    var (optional): The variance of each symbol's noise.

  Parameters:
    Codebook: An orthogonal code or STBC-SM, such as alamouti-qpsk, ostbc-3tx-r12-16qam or stbcsm-4tx-qpsk. STBC-SM gives no symbols. Give the ID of a MIMO Codebook block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
file_format: 1
