label: CDL Channel
help: 'A clustered delay line channel between two antenna panels, with noise: y = Hx + n.'

parameters:
  stats: {type: cdl, label: CDL, check: stats.doppler <= stats.samp_rate / 2}
  noise_var:
    default: 0
    initial: 0
    help: The noise variance per receive antenna. It is 1 / SNR, so write 10**(-snr_db/10).
  hold:
    help: Samples for which the channel stays the same; 0 is for ever. A detector on the csi port
      needs the same value.
  seed: {help: The same seed gives the same fading and noise.}
  fft_size: {like: response_size, label: FFT size for csi}
  subcarriers: {like: response_bins}
  remove_latency:

inputs:
  tx: {count: stats.n_tx}
outputs:
  rx: {count: stats.n_rx}
  csi:
    vlen: stats.n_rx * stats.n_tx
    optional: true
    help: The true matrix H[rx][tx], row by row, one for each hold. For a multipath channel it
      is the response at 0 Hz, unless an FFT size is set.

methods:
  set_doppler:
    parameters: {doppler: null}
    help: Changes the speed of the fading.

companion:
  callbacks:
  - set_doppler((${stats}).doppler)
