# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_thp_receiver
label: THP Receiver
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: modulation, label: Modulation, dtype: string, default: 16qam}
- {id: hold, label: Hold, dtype: int, default: '1'}
- id: ordering
  label: Order
  dtype: enum
  default: vblast
  options: [vblast, sorted, none]
  option_labels: [V-BLAST, Sorted QR, None]
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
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
- {id: filter_bits, label: Filter bits, dtype: int, default: '0', hide: part}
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
- {id: known_hold, label: Its hold, dtype: int, default: '1', hide: '${ ''none'' if follow else ''all'' }'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * n_tx }'}
- {label: known, dtype: complex, vlen: '${ n_rx * n_tx }', hide: '${ not follow }'}
outputs:
- {label: out, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
asserts: ['${ 1 <= n_tx <= 16 }', '${ ''the modulation is qpsk, or from 4qam to 1024qam'' and mimosm.thp_precoder(1, 1, modulation) }', '${ 0 <= hold < 2**31 }', '${ 0 <= noise_var <= 1e30 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ filter_bits == 0 or 2 <= filter_bits <= 16 }', '${ not follow or 0 <= known_hold < 2**31 }', '${ n_tx <= n_rx <= 64 }', '${ output != ''soft'' or noise_var > 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.thp_receiver(${n_tx}, ${n_rx}, ${modulation}, hold=${hold}, ordering="${ordering}", noise_var=${noise_var}, soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, method="${method}", filter_bits=${filter_bits}, wrap_all=${wrap_all}, known_hold=${ 'None' if str(follow) == 'False' else known_hold })
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Receives a THP Precoder. Give both the same antennas, modulation, order, method and filter bits.

  Input:
    rx: One port per receive antenna.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    known: The matrices that the transmitter used, from a CSI Feedback or a Feedback Follower. The order and the filter then come from them, so old or coarse feedback causes no interference.

  Output:
    out: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats. Distances wrap.

  Parameters:
    TX antennas: The transmit antennas, with a layer each. The range is 1 to 16.
    RX antennas: The receive antennas, at least as many.
    Modulation: One of qpsk, 8qam, 16qam, ... 1024qam.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Order: The order of the layers. V-BLAST makes the weakest layer strongest, and sorted QR comes close.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
    Method: The filter of each layer. With THP, MMSE needs the same noise variance at both ends.
    Filter bits: Rounds each part of the feedback filter to this many bits; 0 leaves it.
    Wrap all layers: Also wraps the layer that the transmitter never wraps, as the thesis does. It adds errors.
    Transmitter's CSI: Adds the input known.
    Its hold: Channel uses per matrix of the input known; 0 is for ever. That input is needed whenever the transmitter's matrices may differ from csi, and None leaves it out.
file_format: 1
