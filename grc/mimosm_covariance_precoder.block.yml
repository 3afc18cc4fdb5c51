# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_covariance_precoder
label: Covariance Precoder
category: '[MIMO]/Precoding'
flags: [python]
parameters:
- {id: codebook, label: Codebook, dtype: raw}
- {id: stats, label: Statistics, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- {id: hold, label: Hold, dtype: int, default: '1'}
- {id: fft_size, label: FFT size, dtype: int, default: '0', hide: part}
- {id: subcarriers, label: Subcarriers, dtype: raw, default: None, hide: '${ ''part'' if fft_size else ''all'' }'}
inputs:
- {label: stream, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''input stream'', stats, ''n_tx'') }'}
outputs:
- {label: tx, dtype: complex, multiplicity: '${ mimosm.companion.ports(id, ''output tx'', stats, ''n_tx'') }'}
- {label: precoder, dtype: complex, vlen: '${ stats.n_tx ** 2 }', optional: true}
asserts: ['${ isinstance(codebook, mimosm.codebook) }', '${ isinstance(stats, mimosm.channel_stats) }', '${ 0 <= noise_var <= 1e30 }', '${ 0 <= hold < 2**31 }', '${ 0 <= fft_size <= 65536 }', '${ codebook.n_tx == stats.n_tx <= 16 }', '${ hold or not fft_size }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.covariance_precoder(${codebook}, ${stats}, ${noise_var}, hold=${hold}, fft_size=${fft_size}, subcarriers=${subcarriers})
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Water-filling over the transmit correlation. It needs no feedback beyond the statistics.

  Input:
    stream: The ports of a mapper.

  Output:
    tx: One port per transmit antenna.
    precoder (optional): W[tx][stream], row by row, one for each hold, for an Effective Channel.

  Parameters:
    Codebook: An orthogonal code, or multiplexing with ML detection. Give the ID of a MIMO Codebook block.
    Statistics: What the channel is like. Give the ID of a MIMO Channel Statistics block.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Hold: Channel uses per precoder; 0 is for ever.
    FFT size: Unless it is 0, each subcarrier has its own precoder, as correlated paths need. The holds take them in turn. The range is 0 to 65536.
    Subcarriers: The FFT bins in use. None is all, in FFT order.
file_format: 1
