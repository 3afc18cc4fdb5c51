id: mimosm_deinterleaver
label: MIMO Deinterleaver
category: '[MIMO]/Frame'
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
- id: length
  label: Length
  dtype: int
  default: '102'
- id: depth
  label: Depth
  dtype: int
  default: '64'
- id: variances
  label: Variances
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ max(n_rx * n_tx, 1) }
  hide: ${ n_tx == 0 }
- label: var
  dtype: float
  vlen: ${ max(n_rx * n_tx, 1) }
  hide: ${ not variances }

outputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ max(n_rx * n_tx, 1) }
  optional: true
  hide: ${ n_tx == 0 }
- label: var
  dtype: float
  vlen: ${ max(n_rx * n_tx, 1) }
  optional: true
  hide: ${ not variances }

asserts:
- ${ int(variances) <= n_tx <= 64 }
- ${ 1 <= n_rx <= 64 }
- ${ length >= 1 and depth >= 1 and length * depth <= 2**22 }
- ${ length * depth * n_rx * max(n_tx, 1) <= 2**25 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.deinterleaver(${n_tx}, ${n_rx}, ${length}, ${depth}, ${variances})

documentation: |-
  Undoes a MIMO Interleaver, for the samples and their channel estimates together.

  Input, Output:
    rx: one port per receive antenna. A frame_start tag on the first input marks the start of a block.
    csi: H[rx][tx] for each sample.
    var (with Variances): those of its errors.

  Parameters:
    TX antennas: 0 leaves out csi.
    Length, Depth: the interleaver's.

file_format: 1
