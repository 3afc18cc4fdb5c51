id: mimosm_ml_detector
label: ML Detector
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
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- id: noise_var
  label: Noise variance
  dtype: real
  default: '1'
  hide: ${ 'none' if output == 'soft' else 'part' }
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
- label: bits
  dtype: ${ 'float' if output == 'soft' else 'byte' }

asserts:
- ${ isinstance(codebook, mimosm.codebook) }
- ${ 1 <= n_rx <= 64 }
- ${ 0 <= noise_var <= 1e30 }
- ${ 0 <= hold < 2**31 }
- ${ output != 'soft' or noise_var > 0 }
- ${ output != 'soft' or 1e-30 <= llr_scale <= 1e30 }
- ${ output != 'soft' or llr_clip is None or llr_clip >= 1e-30 }
- ${ 'the codebook is small enough to search' and mimosm.ml_detector(codebook, 1) }

templates:
  imports: from gnuradio import mimosm
  make: mimosm.ml_detector(${codebook}, ${n_rx}, ${noise_var}, ${hold}, ${ output == 'soft' }, ${llr_scale}, ${llr_clip})
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Exact maximum-likelihood detection of any codebook, with the channel known.

  Input:
    rx: one port per receive antenna. A frame_start tag on the first one realigns a codebook of several slots.
    csi: the matrix H[rx][tx], row by row, one for each hold.

  Output:
    bits: one bit per byte, or exact max-log soft bits ln P(1)/P(0) as floats. A codeword with NaN, infinity or silence gets soft bits of 0.

  Parameters:
    Codebook: the ID of a MIMO Codebook block. One that takes more than 2^20 slices to search is refused.
    RX antennas: 1 to 64.
    Noise variance: per receive antenna. Only soft bits depend on it.
    Hold: samples per matrix, as at the source of csi; 0 keeps the first one for ever.
    Soft-bit scale, Soft-bit limit: soft bits are multiplied by the scale, then limited. None is no limit. The convolutional decoder of gr-fec needs a limit of 2.6 or less.

file_format: 1
