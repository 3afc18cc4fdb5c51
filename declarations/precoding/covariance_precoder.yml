label: Covariance Precoder
help: Water-filling over the transmit correlation. It needs no feedback beyond the statistics.

parameters:
  codebook:
    help: An orthogonal code, or multiplexing with ML detection.
  stats:
  noise_var:
  hold: {help: Channel uses per precoder; 0 is for ever.}
  fft_size:
    type: int
    default: 0
    label: FFT size
    hide: part
    range: [0, 65536]
    help: Unless it is 0, each subcarrier has its own precoder, as correlated paths need. The
      holds take them in turn.
  subcarriers:
    type: bins
    default: null
    label: Subcarriers
    hide: ${ 'part' if fft_size else 'all' }
    help: The FFT bins in use. None is all, in FFT order.

inputs:
  stream: {count: stats.n_tx, help: The ports of a mapper.}
outputs:
  tx: {count: stats.n_tx}
  precoder:
    vlen: stats.n_tx ** 2
    optional: true
    help: W[tx][stream], row by row, one for each hold, for an Effective Channel.

checks:
- codebook.n_tx == stats.n_tx <= 16
- hold or not fft_size

methods:
  precoders:
    returns: NDArray[np.complex64]
    cpp: precoders(self)
    help: The precoders [subcarrier, n_tx, n_tx].
