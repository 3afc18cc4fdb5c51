# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_deinterleaver
label: MIMO Deinterleaver
category: '[MIMO]/Frame'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: length, label: Length, dtype: int, default: '102'}
- {id: depth, label: Depth, dtype: int, default: '64'}
- id: variances
  label: Variances
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ max(n_rx * n_tx, 1) }', hide: '${ n_tx == 0 }'}
- {label: var, dtype: float, vlen: '${ max(n_rx * n_tx, 1) }', hide: '${ not variances }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ max(n_rx * n_tx, 1) }', optional: true, hide: '${ n_tx == 0 }'}
- {label: var, dtype: float, vlen: '${ max(n_rx * n_tx, 1) }', optional: true, hide: '${ not variances }'}
asserts: ['${ 1 <= n_rx <= 64 }', '${ length >= 1 and depth >= 1 and length * depth <= 2**22 }', '${ int(variances) <= n_tx <= 64 }', '${ length * depth * n_rx * max(n_tx, 1) <= 2**25 }']
templates: {imports: from gnuradio import mimosm, make: 'mimosm.deinterleaver(${n_tx}, ${n_rx}, ${length}, depth=${depth}, variances=${variances})'}
documentation: |-
  Undoes a MIMO Interleaver, for the samples and their channel estimates together.

  Input:
    rx: One port per receive antenna. A frame_start tag on the first one marks the start of a block.
    csi: H[rx][tx] for each sample.
    var: The variances of its errors.

  Output:
    rx: The samples, in the order before the interleaver.
    csi (optional): Their matrices.
    var (optional): The variances of their errors.

  Parameters:
    TX antennas: The transmit antennas; 0 leaves out csi.
    RX antennas: The receive antennas. The range is 1 to 64.
    Length: The channel uses of a packet, as from code.uses(packet).
    Depth: Packets per block, and so the distance between neighbours. Make it longer than the channel's coherence time.
    Variances: Adds the ports var.
file_format: 1
