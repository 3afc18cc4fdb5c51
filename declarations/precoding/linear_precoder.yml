label: Linear Precoder
base: designed_precoder
help: Zero-forcing, MMSE or SVD precoding. It keeps the power of the streams.

parameters:
  n_tx:
  n_rx:
  method:
    type: choice
    default: zf
    label: Method
    options: {zf: Zero forcing, mmse: MMSE, svd: SVD}
    help: Zero forcing and MMSE send a stream to each receive antenna. SVD takes the strongest
      modes, with equal powers.
  hold: {like: loop_hold}
  noise_var:
    default: 1
    hide: ${ 'none' if method == 'mmse' else 'all' }
  streams:
    type: int
    default: 0
    label: Streams
    hide: ${ 'none' if method == 'svd' else 'all' }
    passes: ${ streams if method == 'svd' else 0 }
    help: The modes that SVD takes; 0 is as many as possible.
  feedback:
  subcarriers: {like: loop_subcarriers}
  design_only:

inputs:
  in:
    vlen: n_rx * n_tx if design_only else 1
    help: One port per stream, from a mapper.
    multiplicity: ${ 1 if design_only else mimosm.companion.ports(id, 'in', ((streams or min(n_tx,
      n_rx)) if method == 'svd' else n_rx)) }
  csi:
    like: loop_csi
    hide: ${ feedback == 'messages' or design_only }
  feedback:
outputs:
  out:
    dtype: false
    vlen: n_tx * ((streams or min(n_tx, n_rx)) if method == 'svd' else n_rx) if design_only else
      1
    help: One port per transmit antenna.
    multiplicity: ${ 1 if design_only else mimosm.companion.ports(id, 'out', n_tx) }
  precoder:
    hide: ${ design_only }
    vlen: n_tx * ((streams or min(n_tx, n_rx)) if method == 'svd' else n_rx)
    optional: true
    help: W[tx][stream], row by row, for an Effective Channel.

checks:
- method == 'svd' or n_rx <= min(n_tx, 16)
- method != 'svd' or 0 <= streams <= min(n_tx, n_rx) and n_tx <= 16
