# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_sttc_decoder
label: STTC Decoder
category: '[MIMO]/Trellis'
flags: [python]
parameters:
- {id: code, label: Code, dtype: raw}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: packet, label: Packet (steps), dtype: int, default: '100'}
- {id: hold, label: Hold, dtype: int, default: '1', hide: '${ ''all'' if weighted else ''none'' }'}
- id: weighted
  label: Weighted
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1', hide: '${ ''none'' if weighted else ''all'' }'}
inputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input rx'', n_rx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * code.n_tx }'}
- {label: var, dtype: float, vlen: '${ n_rx * code.n_tx }', hide: '${ not weighted }'}
outputs:
- {label: bits, dtype: byte}
asserts: ['${ isinstance(code, mimosm.trellis_code) }', '${ 1 <= n_rx <= 64 }', '${ 1 <= packet <= min(65536 // code.slots, 2**22 // code.states) }', '${ 0 <= hold < 2**31 }', '${ not weighted or hold == 1 }', '${ 0 <= noise_var <= 1e30 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.sttc_decoder(${code}, ${n_rx}, packet=${packet}, hold=${ hold if str(weighted) == 'False' else 1 }, weighted=${weighted}, noise_var=${noise_var})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  The Viterbi decoder of a space-time trellis code, for a channel that is given or estimated.

  Input:
    rx: One port per receive antenna. A frame_start tag on the first one marks the start of a packet.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    var: The variances of its errors, as from an LMMSE Estimator.

  Output:
    bits: One per byte, without the tail.

  Parameters:
    Code: The space-time trellis code. Give the ID of a MIMO Trellis Code block.
    RX antennas: The receive antennas. The range is 1 to 64.
    Packet (steps): The steps of a packet, without its tail.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Weighted: Trusts each antenna by its noise and its estimate's error. It matters when the receive antennas differ.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
file_format: 1
