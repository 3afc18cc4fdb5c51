label: MIMO OFDM Demodulator
help: Removes the cyclic prefix and takes the FFT, for each antenna. The transform is unitary,
  so the SNR of an element is 1 / noise variance.

parameters:
  n_rx:
  fft_size: {like: ofdm_size}
  prefix: {like: ofdm_prefix}
  subcarriers: {like: ofdm_bins}
  delay:
    type: real
    default: 0
    label: Delay (samples)
    help: The samples by which the signal is late, within the prefix. Its phase ramp is removed.
      Behind a Kronecker channel give stats.latency, or an estimator will expect the wrong delays.

inputs:
  in:
    count: n_rx
    help: Samples, from the start of a prefix on. A frame_start tag on the first port realigns.
outputs:
  out:
    dtype: false
    count: n_rx
    help: The elements of each symbol, in the order of Subcarriers.

checks:
- abs(delay) <= fft_size
