label: Mean Feedback Precoder
base: designed_precoder
help: Sends an orthogonal code on one beam, from an old and noisy channel. If that promises too
  little, it takes the covariance precoder.

parameters:
  codebook:
    check: "'the codebook is an orthogonal code' and codebook.code_symbols"
    help: An orthogonal code.
  stats: {check: stats.k_factor == 0}
  noise_var:
  correlation:
    type: real
    default: 1
    label: Correlation
    range: [-1, 1]
    help: The correlation between the csi and the present channel, J0(2 pi Doppler delay).
  error_var:
    type: real
    default: 0
    label: Error variance
    check: 0 <= error_var
    help: The variance of the error in each entry of the csi.
  rule:
    type: choice
    default: chernoff
    label: Rule
    options: {chernoff: Chernoff bound, snr: Mean SNR (published), beam: Always a beam}
    help: When to leave the beam. Chernoff takes the better bound. The published rule, by the
      SNR, drops the beam in fades, where it is needed most.
  hold: {like: loop_hold}
  feedback:
  subcarriers: {like: loop_subcarriers}
  design_only:

inputs:
  in:
    vlen: stats.n_rx * stats.n_tx if design_only else 1
    help: The ports of a mapper.
    multiplicity: ${ 1 if design_only else mimosm.companion.ports(id, 'in', stats, 'n_tx') }
  csi:
    like: loop_csi
    hide: ${ feedback == 'messages' or design_only }
    vlen: stats.n_rx * stats.n_tx
  feedback:
outputs:
  out:
    dtype: false
    vlen: stats.n_tx * stats.n_tx if design_only else 1
    help: One port per transmit antenna.
    multiplicity: ${ 1 if design_only else mimosm.companion.ports(id, 'out', stats, 'n_tx') }
  precoder:
    hide: ${ design_only }
    vlen: stats.n_tx * stats.n_tx
    optional: true
    help: W[tx][stream], row by row, for an Effective Channel.

checks:
- codebook.n_tx == stats.n_tx <= 16
