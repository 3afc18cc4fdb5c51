# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_iterative_receiver
label: Iterative Receiver
category: '[MIMO]/Coding'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: code, label: Code, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '4'}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: passes, label: Passes, dtype: int, default: '4'}
- id: detector
  label: Detector
  dtype: enum
  default: ml
  options: [ml, mmse-pic, ep, kbest]
  option_labels: [ML, MMSE-PIC, EP, K-best]
- {id: iterations, label: Iterations, dtype: int, default: '10', hide: part}
- id: weighted
  label: Weighted
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: verdict
  label: Verdict
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: per_stream
  label: Code per stream
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: grid, label: Grid, dtype: raw, default: None}
- {id: stats, label: Statistics, dtype: raw, default: None}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * codebook.n_tx }'}
- {label: var, dtype: float, vlen: '${ n_rx * codebook.n_tx }', hide: '${ not weighted }'}
outputs:
- {label: bits, dtype: byte}
- {label: verdict, dtype: byte, optional: true, hide: '${ not verdict }'}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ isinstance(code, mimosm.ldpc_code) }', '${ 1 <= n_rx <= 64 }', '${ 0 < noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ 1 <= passes <= 100 }', '${ 1 <= iterations <= 255 }', '${ not weighted or hold == 1 }', '${ ''the codebook, the code, the detector and the grid go together'' and mimosm.iterative_receiver(codebook, code, n_rx, 1, hold, 1, detector, per_stream=per_stream, grid=grid, stats=stats) }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.iterative_receiver(${codebook}, ${code}, ${n_rx}, ${noise_var}, hold=${hold}, passes=${passes}, detector="${detector}", iterations=${iterations}, weighted=${weighted}, verdict=${verdict}, per_stream=${per_stream}, grid=${grid}, stats=${stats})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Runs a detector and the LDPC decoder in turn, each with the soft bits of the other. It can also estimate the channel again from the decoded data.

  Input:
    rx: One port per receive antenna. A frame_start tag on the first one marks the start of a block.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    var: The variances of the errors of csi, as from an LMMSE Estimator.

  Output:
    bits: One bit per byte.
    verdict (optional): For each block, 1 if it passes its checks, and otherwise 0.

  Parameters:
    Codebook: What the transmitter sends for each label. Give the ID of a MIMO Codebook block.
    Code: The LDPC code. Give it the codebook too. Give the ID of an LDPC Code block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Passes: The most passes. A block stops once it passes its checks. The range is 1 to 100.
    Detector: ML takes any codebook, and the others take spatial multiplexing.
    Iterations: Those of the decoder in each pass. The range is 1 to 255.
    Weighted: Adds the input var, so that the error of an estimated channel counts as noise.
    Verdict: Adds the output verdict.
    Code per stream: Each stream of spatial multiplexing sends its own blocks, as the users of an uplink do. The output has a block of each in turn.
    Grid: With a grid and statistics, it estimates the channel again after each pass. The inputs then cover every element, as from an estimator that keeps the pilots.
    Statistics: What the channel is like. It goes with the grid.
file_format: 1
