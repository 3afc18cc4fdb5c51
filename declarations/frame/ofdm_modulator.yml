label: MIMO OFDM Modulator
help: Takes the inverse FFT and adds a cyclic prefix, for each antenna. The transform is unitary,
  so the SNR of an element is 1 / noise variance.

parameters:
  n_tx:
  fft_size: {like: ofdm_size}
  prefix: {like: ofdm_prefix}
  subcarriers: {like: ofdm_bins}

inputs:
  in:
    count: n_tx
    help: The elements of each symbol, in the order of Subcarriers.
outputs:
  out: {dtype: false, count: n_tx, help: Samples.}
