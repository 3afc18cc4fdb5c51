label: Fading Source
help: The matrices of a Kronecker or CDL Channel with the same parameters, without a signal. Use it with
  Apply Channel when the transmitter needs the channel too. In Python, process(count) gives the
  matrices of that many holds.

parameters:
  stats: {type: fading, check: stats.doppler <= stats.samp_rate / 2}
  hold: {help: Samples from one matrix to the next. With 0 the stream ends after one.}
  seed: {help: The same seed gives the same fading.}
  fft_size: {like: response_size}
  subcarriers: {like: response_bins}
  remove_latency:
outputs:
  csi:
    vlen: stats.n_rx * stats.n_tx
    help: The matrix H[rx][tx], row by row, one for each hold. For a multipath channel it is the
      response at 0 Hz, unless an FFT size is set.

methods:
  set_doppler:
    parameters: {doppler: null}
    help: Changes the speed of the fading.

companion:
  callbacks:
  - set_doppler((${stats}).doppler)
