# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_csi_feedback
label: CSI Feedback
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: n_tx, label: TX antennas, dtype: int, default: '2'}
- {id: n_rx, label: RX antennas, dtype: int, default: '2'}
- {id: period, label: Period, dtype: int, default: '1'}
- {id: delay, label: Delay, dtype: int, default: '0'}
- {id: bits, label: Bits per part, dtype: int, default: '0', hide: '${ ''none'' if codebook is None else ''all'' }'}
- {id: subcarriers, label: Subcarriers, dtype: int, default: '1', hide: part}
- {id: codebook, label: Precoder codebook, dtype: raw, default: None}
- id: rule
  label: Rule
  dtype: enum
  default: mmse
  options: [mmse, msv, mmi, ostbc]
  option_labels: [Least MSE, Least singular value, Mutual information, Orthogonal code]
  hide: ${ 'all' if codebook is None else 'none' }
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1', hide: '${ ''all'' if codebook is None else ''none'' }'}
- {id: group, label: Group, dtype: int, default: '1', hide: '${ ''all'' if codebook is None else ''part'' }'}
- id: interpolate
  label: Interpolate
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'all' if codebook is None else 'part' }
inputs:
- {label: csi, dtype: complex, vlen: '${ n_rx * n_tx }'}
outputs:
- {label: in force, dtype: complex, vlen: '${ n_tx * (n_rx if codebook is None else codebook.streams) }', optional: true}
- {domain: message, id: feedback, optional: true}
asserts: ['${ 1 <= n_tx <= 64 }', '${ 1 <= n_rx <= 64 }', '${ 1 <= period < 2**31 }', '${ 0 <= delay }', '${ 0 <= bits <= 16 }', '${ 1 <= subcarriers <= 65536 }', '${ codebook is None or isinstance(codebook, mimosm.precoder_codebook) and codebook.n_tx == n_tx }', '${ 0 <= noise_var <= 1e30 }', '${ (delay // period + 1) * subcarriers * n_rx * n_tx <= 2**24 }', '${ codebook is None or group >= 1 and subcarriers % group == 0 }', '${ codebook is None or rule == ''ostbc'' or n_rx >= codebook.streams }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.csi_feedback(${n_tx}, ${n_rx}, ${period}, ${delay}, ${ bits if str(codebook) == 'None' else 0 }, ${subcarriers}${ '' if str(codebook) == 'None' else ', %s, "%s", %s, %s, %s' % (codebook, rule, noise_var, group, interpolate) })
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Turns a receiver's estimates into numbered updates for its transmitter. In a loop, connect feedback to the precoder, and to a Feedback Follower at the receiver.

  Input:
    csi: H[rx][tx], row by row. A snapshot is one matrix for each subcarrier.

  Output:
    in force (optional): For each snapshot, the matrices of the latest update: H, or with a codebook the precoder. Before the first they have ones on the diagonal.
    feedback (optional): A dictionary for each update.

  Parameters:
    TX antennas: The transmit antennas. The range is 1 to 64.
    RX antennas: The receive antennas. The range is 1 to 64.
    Period: The first of this many snapshots becomes an update.
    Delay: The snapshots until an update comes into force.
    Bits per part: Rounds each real part of H to this many bits, within its peak. 0 sends floats. The range is 0 to 16.
    Subcarriers: The matrices of a snapshot. The range is 1 to 65536.
    Precoder codebook: None sends H. With a codebook, an update has the index of the best word. Give the ID of a MIMO Precoder Codebook block.
    Rule: What makes a word the best one.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Group: Subcarriers per word.
    Interpolate: Blends the words between the groups' middles, for 2 more bits each.
file_format: 1
