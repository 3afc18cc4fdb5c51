id: mimosm_linear_detector
label: Linear Detector
category: '[MIMO]/Detection'
flags: [python]

parameters:
- id: codebook
  label: Codebook
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '4'
- id: method
  label: Method
  dtype: enum
  default: mmse
  options: [mmse, zf]
  option_labels: [MMSE, Zero forcing]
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
  default: None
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
  multiplicity: ${ mimosm.companion.ports(id, 'tx', codebook, 'n_tx') if output == 'symbols' else 1 }
- label: var
  dtype: float
  multiplicity: ${ mimosm.companion.ports(id, 'tx', codebook, 'n_tx') if output == 'symbols' else 1 }
  optional: true
  hide: ${ output != 'symbols' }

asserts:
- ${ isinstance(codebook, mimosm.codebook) }
- ${ 1 <= n_rx <= 64 }
- ${ 0 <= noise_var <= 1e30 }
- ${ 0 <= hold < 2**31 }
- ${ output != 'soft' or noise_var > 0 }
- ${ output != 'soft' or 1e-30 <= llr_scale <= 1e30 }
- ${ output != 'soft' or llr_clip is None or llr_clip >= 1e-30 }
- ${ n_rx >= codebook.n_tx or method == 'mmse' and noise_var > 0 }
- ${ 'the codebook is smx or small enough to search' and mimosm.linear_detector(codebook, 1, symbols=output == 'symbols') }

templates:
  imports: from gnuradio import mimosm
  make: mimosm.linear_detector(${codebook}, ${n_rx}, ${noise_var}, ${hold}, ${ output == 'soft' }, ${llr_scale}, ${llr_clip}, "${method}", ${ output == 'symbols' })
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Zero forcing or MMSE equalisation, with the channel known, and then the nearest codeword.

  Input:
    rx: one port per receive antenna. A frame_start tag on the first one realigns a codebook of several slots.
    csi: the matrix H[rx][tx], row by row, one for each hold.

  Output:
    out: one bit per byte; max-log soft bits ln P(1)/P(0) as floats; or, on one port per transmit antenna, its symbols with unit gain.
    var (optional, with symbols): the variance of each symbol's noise and interference.
    NaN, infinity, silence or a channel that cannot be inverted gives soft bits and symbols of 0, and infinite variance.

  Parameters:
    Codebook: the ID of a MIMO Codebook block. Spatial multiplexing may have any size.
    RX antennas: 1 to 64. Zero forcing needs at least as many as there are transmit antennas.
    Noise variance: per receive antenna. MMSE needs the true value.
    Hold: samples per matrix, as at the source of csi; 0 keeps the first one for ever.
    Soft-bit scale, Soft-bit limit: soft bits are multiplied by the scale, then limited. None is no limit. The convolutional decoder of gr-fec needs a limit of 2.6 or less.

file_format: 1
