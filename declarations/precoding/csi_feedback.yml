label: CSI Feedback
help: Turns a receiver's estimates into numbered updates for its transmitter. In a loop, connect
  feedback to the precoder, and to a Feedback Follower at the receiver.

parameters:
  n_tx:
  n_rx:
  period:
    type: int
    default: 1
    label: Period
    check: 1 <= period < 2**31
    help: The first of this many snapshots becomes an update.
  delay:
    type: int
    default: 0
    label: Delay
    check: 0 <= delay
    help: The snapshots until an update comes into force.
  bits:
    type: int
    default: 0
    label: Bits per part
    hide: ${ 'none' if codebook is None else 'all' }
    range: [0, 16]
    help: Rounds each real part of H to this many bits, within its peak. 0 sends floats.
  subcarriers:
    type: int
    default: 1
    label: Subcarriers
    hide: part
    range: [1, 65536]
    help: The matrices of a snapshot.
  codebook:
    type: words
    default: null
    label: Precoder codebook
    help: None sends H. With a codebook, an update has the index of the best word.
  rule:
    type: choice
    default: mmse
    label: Rule
    options:
      mmse: Least MSE
      msv: Least singular value
      mmi: Mutual information
      ostbc: Orthogonal code
    hide: ${ 'all' if codebook is None else 'none' }
    help: What makes a word the best one.
  noise_var:
    default: 1
    hide: ${ 'all' if codebook is None else 'none' }
  group:
    type: int
    default: 1
    label: Group
    hide: ${ 'all' if codebook is None else 'part' }
    help: Subcarriers per word.
  interpolate:
    type: bool
    default: false
    label: Interpolate
    hide: ${ 'all' if codebook is None else 'part' }
    help: Blends the words between the groups' middles, for 2 more bits each.

inputs:
  csi:
    vlen: n_rx * n_tx
    help: H[rx][tx], row by row. A snapshot is one matrix for each subcarrier.
outputs:
  in force:
    vlen: n_tx * (n_rx if codebook is None else codebook.streams)
    optional: true
    help: 'For each snapshot, the matrices of the latest update: H, or with a codebook the precoder.
      Before the first they have ones on the diagonal.'
  feedback: {domain: message, optional: true, help: A dictionary for each update.}

checks:
- (delay // period + 1) * subcarriers * n_rx * n_tx <= 2**24
- codebook is None or group >= 1 and subcarriers % group == 0
- codebook is None or rule == 'ostbc' or n_rx >= codebook.streams

companion:
  make: mimosm.csi_feedback(${n_tx}, ${n_rx}, ${period}, ${delay}, ${ bits if str(codebook) ==
    'None' else 0 }, ${subcarriers}${ '' if str(codebook) == 'None' else ', %s, "%s", %s, %s,
    %s' % (codebook, rule, noise_var, group, interpolate) })
