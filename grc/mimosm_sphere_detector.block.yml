id: mimosm_sphere_detector
label: Sphere Detector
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
  default: '0.1'
- id: hold
  label: Hold
  dtype: int
  default: '1'
- id: priors
  label: Priors
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: max_nodes
  label: Most nodes
  dtype: int
  default: '1048576'
  hide: part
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
- label: priors
  dtype: float
  hide: ${ not priors }

outputs:
- label: out
  dtype: ${ 'float' if output == 'soft' else 'byte' }

asserts:
- ${ isinstance(codebook, mimosm.codebook) }
- ${ codebook.name.startswith('smx') and codebook.n_tx <= 16 }
- ${ 1 <= n_rx <= 64 }
- ${ 0 <= noise_var }
- ${ 0 <= hold < 2**31 }
- ${ output != 'soft' or noise_var > 0 }
- ${ not priors or noise_var > 0 }
- ${ 1 <= max_nodes <= 2**30 }
- ${ output != 'soft' or 1e-30 <= llr_scale <= 1e30 }
- ${ output != 'soft' or llr_clip is None or llr_clip >= 1e-30 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.sphere_detector(${codebook}, ${n_rx}, ${noise_var}, ${hold}, ${ output == 'soft' }, ${llr_scale}, ${llr_clip}, ${priors}, ${max_nodes})
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Exact maximum likelihood by sphere decoding. Its time grows as the SNR falls; a soft-bit limit shortens it.

  Input:
    rx: one port per receive antenna.
    csi: H[rx][tx], row by row, one for each hold.
    priors: ln P(1)/P(0) for each bit. With them, soft bits are extrinsic.

  Output:
    out: one bit per byte, or max-log soft bits ln P(1)/P(0) as floats.

  Parameters:
    Codebook: spatial multiplexing of up to 16 streams, such as smx-8tx-16qam.
    Hold: samples per matrix, as at the source of csi; 0 keeps the first one for ever.
    Most nodes: after these a vector gets the best decision so far.
    Soft-bit scale, Soft-bit limit: soft bits are multiplied by the scale, then limited. None is no limit. The convolutional decoder of gr-fec needs a limit of 2.6 or less.

file_format: 1
