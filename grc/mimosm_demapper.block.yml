# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_demapper
label: MIMO Demapper
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
inputs:
- {label: symbols, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input symbols'', codebook, ''n_tx'') }'}
- {label: var, dtype: float, multiplicity: '${ mimosm.companion.ports(id, ''input var'', codebook, ''n_tx'') }', hide: '${ not weighted }'}
outputs:
- {label: out, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.demapper(${codebook}, soft=${ output == ''soft'' }, llr_scale=${llr_scale}, llr_clip=${llr_clip})'}
documentation: |-
  Turns equalised symbols into bits or soft bits, as from an IRC Receiver or a Linear Detector.

  Input:
    symbols: One port per transmit antenna, with unit gain.
    var: Their noise variances. A symbol with an infinite one counts for nothing.

  Output:
    out: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats.

  Parameters:
    Codebook: What the transmitter sends for each label. Give the ID of a MIMO Codebook block.
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
file_format: 1
