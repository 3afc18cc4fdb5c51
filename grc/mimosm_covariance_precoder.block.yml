id: mimosm_covariance_precoder
label: Covariance Precoder
category: '[MIMO]/Precoding'
flags: [python]

parameters:
- id: codebook
  label: Codebook
  dtype: raw
- id: stats
  label: Statistics
  dtype: raw
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
- id: hold
  label: Hold
  dtype: int
  default: '1'
- id: fft_size
  label: FFT size
  dtype: int
  default: '0'
  hide: part
- id: subcarriers
  label: Subcarriers
  dtype: raw
  default: 'None'
  hide: ${ 'part' if fft_size else 'all' }

inputs:
- label: stream
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'stream', stats, 'n_tx') }

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ mimosm.companion.ports(id, 'tx', stats, 'n_tx') }
- label: precoder
  dtype: complex
  vlen: ${ stats.n_tx ** 2 }
  optional: true

asserts:
- ${ isinstance(codebook, mimosm.codebook) }
- ${ isinstance(stats, mimosm.channel_stats) }
- ${ codebook.n_tx == stats.n_tx <= 16 }
- ${ 0 <= noise_var }
- ${ 0 <= hold < 2**31 }
- ${ 0 <= fft_size <= 65536 }
- ${ hold or not fft_size }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.covariance_precoder(${codebook}, ${stats}, ${noise_var}, ${hold}, ${fft_size}, ${subcarriers})
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Water-filling over the transmit correlation. It needs no feedback beyond the statistics.

  Input:
    stream: the ports of a mapper.

  Output:
    tx: one port per transmit antenna.
    precoder (optional): W[tx][stream], row by row, one for each hold, for an Effective Channel.

  Parameters:
    Codebook: an orthogonal code, or multiplexing with ML detection.
    FFT size, Subcarriers: with correlated paths each subcarrier has its own precoder, and the holds take them in turn. None is all bins, in FFT order.

file_format: 1
