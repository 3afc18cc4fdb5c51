# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_thp_isi_receiver
label: THP ISI Receiver
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: taps, label: Taps, dtype: complex_vector, default: '[1, 0.9]'}
- {id: modulation, label: Modulation, dtype: string, default: 16qam}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1', hide: '${ ''none'' if output == ''soft'' else ''all'' }'}
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
inputs:
- {label: rx, dtype: complex}
outputs:
- {label: out, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
asserts: ['${ 1 <= len(taps) <= 4096 }', '${ abs(taps[0]) >= 1e-4 * max(map(abs, taps)) > 0 }', '${ ''the modulation is qpsk, or from 4qam to 1024qam'' and mimosm.thp_precoder(1, 1, modulation) }', '${ 0 <= noise_var <= 1e30 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ output != ''soft'' or noise_var > 0 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.thp_isi_receiver(${taps}, ${modulation}, noise_var=${noise_var}, soft=${ output == 'soft' }, llr_scale=${llr_scale}, llr_clip=${llr_clip})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Receives a THP ISI Precoder with the same taps and modulation.

  Input:
    rx: One sample per symbol.

  Output:
    out: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats.

  Parameters:
    Taps: The channel's impulse response, of up to 4096 taps. Only the first carries the signal.
    Modulation: One of qpsk, 8qam, 16qam, ... 1024qam.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
file_format: 1
