id: mimosm_sttc_decoder
label: STTC Decoder
category: '[MIMO]/Trellis'
flags: [python]

parameters:
- id: code
  label: Code
  dtype: raw
- id: n_rx
  label: RX antennas
  dtype: int
  default: '2'
- id: packet
  label: Packet (steps)
  dtype: int
  default: '100'
- id: hold
  label: Hold
  dtype: int
  default: '1'
  hide: ${ 'all' if weighted else 'none' }
- id: weighted
  label: Weighted
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
  hide: ${ 'none' if weighted else 'all' }

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'rx', n_rx) }
- label: csi
  dtype: complex
  vlen: ${ n_rx * code.n_tx }
- label: var
  dtype: float
  vlen: ${ n_rx * code.n_tx }
  hide: ${ not weighted }

outputs:
- label: bits
  dtype: byte

asserts:
- ${ isinstance(code, mimosm.trellis_code) }
- ${ 1 <= n_rx <= 64 }
- ${ 1 <= packet <= min(65536 // code.slots, 2**22 // code.states) }
- ${ 0 <= hold < 2**31 }
- ${ 0 <= noise_var }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.sttc_decoder(${code}, ${n_rx}, ${packet}, ${ hold if str(weighted) == 'False' else 1 }, ${weighted}, ${noise_var})
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  The Viterbi decoder of a space-time trellis code, for a channel that is given or estimated.

  Input:
    rx: one port per receive antenna. A frame_start tag on the first one marks the start of a packet.
    csi: H[rx][tx], row by row, one for each hold.
    var (if Weighted): the variances of its errors, as from an LMMSE Estimator.

  Output:
    bits: one per byte, without the tail.

  Parameters:
    Code, Packet: the encoder's.
    Hold: channel uses per matrix; 0 is for ever.
    Weighted: trusts each antenna by its noise and its estimate's error. It matters when the receive antennas differ.

file_format: 1
