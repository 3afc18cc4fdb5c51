id: mimosm_ostbc_combiner
label: OSTBC Combiner
category: '[MIMO]/Detection'
flags: [python]

parameters:
- id: codebook
  label: Codebook
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft, symbols]
  option_labels: [Bits, Soft bits, Symbols]
- id: noise_var
  label: Noise variance
  dtype: real
  default: '1'
- id: hold
  label: Hold
  dtype: int
  default: '1'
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
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * codebook.n_tx }

outputs:
- label: out
  dtype: ${ 'complex' if output == 'symbols' else 'float' if output == 'soft' else 'byte' }
- label: var
  dtype: float
  optional: true
  hide: ${ output != 'symbols' }

asserts:
- ${ isinstance(codebook, mimosm.codebook) }
- ${ 'the codebook is alamouti, ostbc or stbcsm' and codebook.code_symbols }
- ${ output != 'symbols' or not codebook.name.startswith('stbcsm') }
- ${ 1 <= n_rx <= 64 }
- ${ 0 <= noise_var <= 1e30 }
- ${ 0 <= hold < 2**31 }
- ${ output != 'soft' or noise_var > 0 }
- ${ output != 'soft' or 1e-30 <= llr_scale <= 1e30 }
- ${ output != 'soft' or llr_clip is None or llr_clip >= 1e-30 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.ostbc_combiner(${codebook}, ${n_rx}, ${noise_var}, ${hold}, ${ output == 'soft' }, ${llr_scale}, ${llr_clip}, ${ output == 'symbols' })
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  The linear combiner of an orthogonal space-time block code, and the fast detector of STBC-SM. It is exact ML while the channel stays the same for a codeword.

  Input:
    rx: one port per receive antenna. A frame_start tag on the first one realigns.
    csi: the matrix H[rx][tx], row by row, one for each hold.

  Output:
    out: one bit per byte; max-log soft bits ln P(1)/P(0) as floats; or the code's symbols, with unit gain and unit mean energy.
    var (optional, with symbols): the variance of each symbol's noise.

  Parameters:
    Codebook: the ID of a MIMO Codebook block, such as alamouti-qpsk, ostbc-3tx-r12-16qam or stbcsm-4tx-qpsk. STBC-SM gives no symbols.
    RX antennas: 1 to 64.
    Noise variance: per receive antenna, for soft bits and variances.
    Hold: samples per matrix, as at the source of csi; 0 keeps the first one for ever.
    Soft-bit scale, Soft-bit limit: soft bits are multiplied by the scale, then limited. None is no limit. The convolutional decoder of gr-fec needs a limit of 2.6 or less.

file_format: 1
