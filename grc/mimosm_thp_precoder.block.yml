# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_thp_precoder
label: THP Precoder
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: modulation, label: Modulation, dtype: string, default: 16qam}
- {id: hold, label: Hold, dtype: int, default: '1'}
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
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1', hide: '${ ''none'' if method == ''mmse'' else ''all'' }'}
- {id: filter_bits, label: Filter bits, dtype: int, default: '0', hide: part}
- id: feedback
  label: Channel from
  dtype: enum
  default: stream
  options: [stream, messages]
  option_labels: [Stream, Messages]
- {id: subcarriers, label: Subcarriers, dtype: int, default: '1', hide: '${ ''part'' if feedback == ''messages'' else ''all'' }'}
inputs:
- {label: bits, dtype: byte}
- {label: csi, dtype: complex, vlen: '${ n_rx * n_tx }', hide: '${ feedback == ''messages'' }'}
- {domain: message, id: feedback, optional: true, hide: '${ feedback != ''messages'' }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', n_tx) }'}
asserts: ['${ 1 <= n_tx <= 16 }', '${ ''the modulation is qpsk, or from 4qam to 1024qam'' and mimosm.thp_precoder(1, 1, modulation) }', '${ 0 <= hold < 2**31 }', '${ 0 <= noise_var <= 1e30 }', '${ filter_bits == 0 or 2 <= filter_bits <= 16 }', '${ feedback != ''messages'' or 1 <= subcarriers <= 65536 and hold >= 1 and hold % subcarriers == 0 }', '${ n_tx <= n_rx <= 64 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.thp_precoder(${n_tx}, ${n_rx}, ${modulation}, hold=${hold}, ordering="${ordering}", method="${method}", noise_var=${noise_var}, filter_bits=${filter_bits}, feedback="${feedback}", subcarriers=${ subcarriers if feedback == 'messages' else 1 })
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Tomlinson-Harashima precoding: cancels, layer by layer, the interference that the channel will add.

  Input:
    bits: One bit per byte; antenna 0's symbol first.
    csi: The matrix H[rx][tx], row by row, one for each hold.
    feedback (optional): Updates from a CSI Feedback block, in place of the matrices. Until the first one comes, the matrix has ones on its diagonal.

  Output:
    tx: One port per transmit antenna, with a total mean power of 1.

  Parameters:
    TX antennas: The transmit antennas, with a layer each. The range is 1 to 16.
    RX antennas: The receive antennas, at least as many.
    Modulation: One of qpsk, 8qam, 16qam, ... 1024qam.
    Hold: Channel uses per matrix; 0 is for ever. With messages it is the frame. A new update then starts with the next frame, and a tag on each gives the update's number to a feedback follower.
    Order: The order of the layers. V-BLAST makes the weakest layer strongest, and sorted QR comes close.
    Method: The filter of each layer. With THP, MMSE needs the same noise variance at both ends.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Filter bits: Rounds each part of the feedback filter to this many bits; 0 leaves it.
    Channel from: Whether the matrices come from the last input, or from the port feedback.
    Subcarriers: The matrices of a message. The elements of a frame take them in turn.
file_format: 1
