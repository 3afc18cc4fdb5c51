# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_vblast_detector
label: V-BLAST Detector
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- id: method
  label: Method
  dtype: enum
  default: zf
  options: [zf, mmse]
  option_labels: [Zero forcing, MMSE]
- id: ordering
  label: Order
  dtype: enum
  default: vblast
  options: [vblast, sorted, none]
  option_labels: [V-BLAST, Sorted QR, None]
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * codebook.n_tx }'}
outputs:
- {label: out, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ ''the codebook is smx with one square QAM'' and mimosm.vblast_detector(codebook, 64) }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ codebook.n_tx <= n_rx <= 64 }', '${ output != ''soft'' or noise_var > 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.vblast_detector(${codebook}, ${n_rx}, noise_var=${noise_var}, hold=${hold}, soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, method="${method}", ordering="${ordering}")
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Detects one layer after another, and cancels each from its own decision.

  Input:
    rx: One port per receive antenna.
    csi: The matrix H[rx][tx], row by row, one for each hold.

  Output:
    out: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats. They take the earlier decisions as right.

  Parameters:
    Codebook: Spatial multiplexing with one square QAM, on up to 16 antennas. Give the ID of a MIMO Codebook block.
    RX antennas: The receive antennas.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
    Method: The filter of each layer. With THP, MMSE needs the same noise variance at both ends.
    Order: The order of the layers. V-BLAST makes the weakest layer strongest, and sorted QR comes close.
file_format: 1
