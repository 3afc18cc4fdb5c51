# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_cbdfb_receiver
label: CB-DFB Receiver
category: '[MIMO]/Detection'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: block, label: Block, dtype: int, default: '64'}
- {id: passes, label: Passes, dtype: int, default: '3', hide: part}
- id: mode
  label: Mode
  dtype: enum
  default: soft
  options: [soft, hard, cluster]
  option_labels: [Soft refinement, Hard refinement, Cluster (published)]
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, soft]
  option_labels: [Bits, Soft bits]
- {id: llr_scale, label: Soft-bit scale, dtype: real, default: '1', hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- {id: llr_clip, label: Soft-bit limit, dtype: raw, default: None, hide: '${ ''part'' if output == ''soft'' else ''all'' }'}
- id: track_phase
  label: Track phase
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'all' if mode == 'cluster' else 'none' }
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
outputs:
- {label: out, dtype: '${ ''float'' if output == ''soft'' else ''byte'' }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * codebook.n_tx }', optional: true}
- {label: noise, dtype: float, optional: true}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ codebook.slots == 1 }', '${ ''the codebook is small enough to search'' and mimosm.ml_detector(codebook, 1) }', '${ 1 <= n_rx <= 64 }', '${ 0 <= passes <= 100 }', '${ output != ''soft'' or 1e-30 <= llr_scale <= 1e30 }', '${ output != ''soft'' or llr_clip is None or llr_clip >= 1e-30 }', '${ 2 * codebook.n_tx <= block <= 65536 }', '${ mode != ''cluster'' or ''cluster needs ssk, sm or pairs with PSK; soft and hard take QAM too'' and mimosm.cbdfb_receiver(codebook, 1, 128, mode=mode) }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.cbdfb_receiver(${codebook}, ${n_rx}, block=${block}, passes=${passes}, mode="${mode}", soft=${ output == ''soft'' }, llr_scale=${llr_scale}, llr_clip=${llr_clip}, track_phase=${ False if mode == ''cluster'' else track_phase })'}
documentation: |-
  Detects a frame from one reference symbol per transmit antenna, by learning the channel from the data. It needs neither the noise variance nor a known scale. Send with a MIMO Mapper and a Pilot Insert, whose grid is a Preamble with 1 subcarrier and Block data symbols.

  Input:
    rx: One port per receive antenna, with whole frames. A frame_start tag on the first one realigns.

  Output:
    out: One bit per byte, or max-log soft bits ln P(1)/P(0) as floats. A frame with NaN, infinity or only silence gives zeros.
    csi (optional): The estimate of H[rx][tx], row by row, for each frame.
    noise (optional): The estimate of the noise variance, for each frame.

  Parameters:
    Codebook: A codebook with one slot. Give the ID of a MIMO Codebook block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Block: Codewords per frame, from twice the transmit antennas; 16 times as many work well. The channel must stay the same for a frame.
    Passes: Rounds of learning. 0 uses the references alone. The range is 0 to 100.
    Mode: Cluster is the published algorithm, for ssk, sm and pairs with PSK. The refinements take any codebook, QAM and ESM too. Soft is the default, because the published algorithm fails on ordinary channels such as [1 1; 1 -1].
    Output: What the first output carries.
    Soft-bit scale: Soft bits are multiplied by this.
    Soft-bit limit: Soft bits are then limited to this, unless it is None. The convolutional decoder of gr-fec needs 2.6 or less.
    Track phase: Also follow a phase that grows linearly over the frame, as from a frequency offset.
file_format: 1
