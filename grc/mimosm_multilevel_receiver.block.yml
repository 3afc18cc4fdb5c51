# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_multilevel_receiver
label: Multilevel Receiver
category: '[MIMO]/Coding'
flags: [python]
parameters:
- {id: code, label: Code, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '4'}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: iterations, label: Iterations, dtype: int, default: '40', hide: part}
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
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * code.codebook.n_tx }'}
- {label: var, dtype: float, vlen: '${ n_rx * code.codebook.n_tx }', hide: '${ not weighted }'}
outputs:
- {label: bits, dtype: byte}
- {label: verdict, dtype: byte, optional: true, hide: '${ not verdict }'}
asserts: ['${ isinstance(code, mimosm.multilevel_code) }', '${ 1 <= n_rx <= 64 }', '${ 0 < noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ 1 <= iterations <= 255 }', '${ not weighted or hold == 1 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.multilevel_receiver(${code}, ${n_rx}, ${noise_var}, hold=${hold}, iterations=${iterations}, weighted=${weighted}, verdict=${verdict})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Detects and decodes the levels of a multilevel code in turn, each with the earlier ones known.

  Input:
    rx: One port per receive antenna. A frame_start tag on the first one marks the start of a block.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    var: The variances of the errors of csi, as from an LMMSE Estimator.

  Output:
    bits: One bit per byte.
    verdict (optional): For each block, 1 if it passes its checks, and otherwise 0.

  Parameters:
    Code: The multilevel code. Give the ID of a MIMO Multilevel Code block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Iterations: The most iterations for a level. The range is 1 to 255.
    Weighted: Adds the input var, so that the error of an estimated channel counts as noise.
    Verdict: Adds the output verdict.
file_format: 1
