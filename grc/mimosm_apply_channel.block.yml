# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_apply_channel
label: Apply Channel
category: '[MIMO]/Channel'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: noise_var, label: Noise variance, dtype: real, default: '0'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: seed, label: Seed, dtype: int, default: '0', hide: part}
inputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input tx'', n_tx) }'}
- {label: csi, dtype: complex, vlen: '${ n_rx * n_tx }'}
outputs:
- {label: rx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output rx'', n_rx) }'}
asserts: ['${ 1 <= n_tx <= 64 }', '${ 1 <= n_rx <= 64 }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ 0 <= seed < 2**64 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.apply_channel(${n_tx}, ${n_rx}, noise_var=${noise_var}, hold=${hold}, seed=${seed})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  y = Hx + n, with matrices from a Fading Source or from measurements.

  Input:
    tx: One port per transmit antenna.
    csi: The matrix H[rx][tx], row by row, one for each hold.

  Output:
    rx: One port per receive antenna.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 64.
    RX antennas: The receive antennas. The range is 1 to 64.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR for links of unit power.
    Hold: Channel uses per matrix, as at the source of csi. 0 keeps the first one for ever.
    Seed: The same seed gives the same noise.
file_format: 1
