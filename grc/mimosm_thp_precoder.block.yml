id: mimosm_thp_precoder
label: THP Precoder
category: '[MIMO]/Precoding'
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
- id: modulation
  label: Modulation
  dtype: string
  default: '16qam'
- id: hold
  label: Hold
  dtype: int
  default: '1'
- id: ordering
  label: Order
  dtype: enum
  default: vblast
  options: [vblast, sorted, none]
  option_labels: [V-BLAST, Sorted QR, None]
- id: method
  label: Method
  dtype: enum
  default: zf
  options: [zf, mmse]
  option_labels: [Zero forcing, MMSE]
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
  hide: ${ 'none' if method == 'mmse' else 'all' }
- id: filter_bits
  label: Filter bits
  dtype: int
  default: '0'
  hide: part
- id: feedback
  label: Channel from
  dtype: enum
  default: stream
  options: [stream, messages]
  option_labels: [Stream, Messages]
- id: subcarriers
  label: Subcarriers
  dtype: int
  default: '1'
  hide: ${ 'part' if feedback == 'messages' else 'all' }

inputs:
- label: bits
  dtype: byte
- label: csi
  dtype: complex
  vlen: ${ n_rx * n_tx }
  hide: ${ feedback == 'messages' }
- domain: message
  id: feedback
  optional: true
  hide: ${ feedback != 'messages' }

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', n_tx) }

asserts:
- ${ 1 <= n_tx <= 16 }
- ${ n_tx <= n_rx <= 64 }
- ${ 'the modulation is qpsk, or from 4qam to 1024qam' and mimosm.thp_precoder(1, 1, modulation) }
- ${ 0 <= noise_var }
- ${ filter_bits == 0 or 2 <= filter_bits <= 16 }
- ${ 0 <= hold < 2**31 }
- ${ feedback != 'messages' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.thp_precoder(${n_tx}, ${n_rx}, ${modulation}, ${hold}, "${ordering}", "${method}", ${noise_var}, ${filter_bits}, feedback="${feedback}", subcarriers=${ subcarriers if feedback == 'messages' else 1 })
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Tomlinson-Harashima precoding: cancels, layer by layer, the interference that the channel will add.

  Input:
    bits: one bit per byte; antenna 0's symbol first.
    csi: H[rx][tx], row by row, one for each hold. With messages, the port feedback takes its place, and the block starts with ones on the diagonal.

  Output:
    tx: one port per transmit antenna, with a total mean power of 1.

  Parameters:
    TX antennas: 1 to 16, a layer each. RX antennas: at least as many.
    Modulation: qpsk, 8qam, 16qam, ... 1024qam.
    Order: V-BLAST makes the weakest layer strongest. Sorted QR comes close.
    Method, Noise variance: MMSE needs the same variance at both ends.
    Filter bits: rounds each part of the feedback filter; 0 leaves it.
    Hold: channel uses per matrix; 0 is for ever. With messages it is the frame: a new update starts with the next one, and a tag on each gives the update's number to a Feedback Follower.
    Subcarriers: the matrices of a message. The elements of a frame take them in turn.

file_format: 1
