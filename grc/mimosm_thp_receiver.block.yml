id: mimosm_thp_receiver
label: THP Receiver
category: '[MIMO]/Precoding'
flags: [python]

parameters:
- id: n_tx
  label: TX antennas
  dtype: int
  default: '2'
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: modulation
  label: Modulation
  dtype: string
  default: '16qam'
- id: hold
  label: Hold
  dtype: int
  default: '1'
- id: ordering
  label: Order
  dtype: enum
  default: vblast
  options: [vblast, sorted, none]
  option_labels: [V-BLAST, Sorted QR, None]
- id: method
  label: Method
  dtype: enum
  default: zf
  options: [zf, mmse]
  option_labels: [Zero forcing, MMSE]
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
- id: filter_bits
  label: Filter bits
  dtype: int
  default: '0'
  hide: part
- id: wrap_all
  label: Wrap all layers
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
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
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * n_tx }
- label: known
  dtype: complex
  vlen: ${ n_rx * n_tx }
  hide: ${ not follow }

outputs:
- label: out
  dtype: ${ 'float' if output == 'soft' else 'byte' }

asserts:
- ${ 1 <= n_tx <= 16 }
- ${ n_tx <= n_rx <= 64 }
- ${ 'the modulation is qpsk, or from 4qam to 1024qam' and mimosm.thp_precoder(1, 1, modulation) }
- ${ 0 <= noise_var }
- ${ filter_bits == 0 or 2 <= filter_bits <= 16 }
- ${ 0 <= hold < 2**31 }
- ${ not follow or 0 <= known_hold < 2**31 }
- ${ output != 'soft' or noise_var > 0 }
- ${ output != 'soft' or 1e-30 <= llr_scale <= 1e30 }
- ${ output != 'soft' or llr_clip is None or llr_clip >= 1e-30 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.thp_receiver(${n_tx}, ${n_rx}, ${modulation}, ${hold}, "${ordering}", ${noise_var}, ${ output == 'soft' }, ${llr_scale}, ${llr_clip}, "${method}", ${filter_bits}, ${wrap_all}, known_hold=${ 'None' if str(follow) == 'False' else known_hold })
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Receives a THP Precoder. Give both the same antennas, modulation, order, method and filter bits.

  Input:
    rx: one port per receive antenna.
    csi: H[rx][tx], row by row, one for each hold.
    known: with Transmitter's CSI, the matrices that the transmitter used, from a CSI Feedback or a Feedback Follower.

  Output:
    out: one bit per byte, or max-log soft bits ln P(1)/P(0) as floats. Distances wrap.

  Parameters:
    Hold, Its hold: vectors per matrix of csi and of known; 0 is for ever.
    Wrap all layers: also the one that the transmitter never wraps, as the thesis does. It adds errors.
    Transmitter's CSI: needed whenever it may differ from csi. The order and the filter then come from it, so old or coarse feedback causes no interference.
    Soft-bit scale, Soft-bit limit: soft bits are multiplied by the scale, then limited. None is no limit. The convolutional decoder of gr-fec needs a limit of 2.6 or less.

file_format: 1
