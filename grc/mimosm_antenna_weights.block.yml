# Generated from declarations/ by ./run record. Edit the declaration, not this file.
id: mimosm_antenna_weights
label: Antenna Weights
category: '[MIMO]/Trellis'
flags: [python]
parameters:
- {id: stats, label: Statistics, dtype: raw}
- {id: noise_var, label: Noise variance, dtype: real, default: '0.1'}
- id: method
  label: Method
  dtype: enum
  default: equal
  options: [equal, estimate, statistics]
  option_labels: [Equal, From the estimate, From the statistics]
inputs:
- {label: csi, dtype: complex, vlen: '${ stats.n_rx * stats.n_tx }'}
- {label: var, dtype: float, vlen: '${ stats.n_rx * stats.n_tx }', hide: '${ not weighted }'}
outputs:
- {label: precoder, dtype: complex, vlen: '${ stats.n_tx ** 2 }'}
- {label: csi, dtype: complex, vlen: '${ stats.n_rx * stats.n_tx }', optional: true}
- {label: var, dtype: float, vlen: '${ stats.n_rx * stats.n_tx }', optional: true}
asserts: ['${ isinstance(stats, mimosm.channel_stats) }', '${ stats.n_tx <= 8 }', '${ 0 <= noise_var <= 1e30 }']
templates:
  imports: from gnuradio import mimosm
  make: mimosm.antenna_weights(${stats}, ${noise_var}, method="${method}")
  callbacks: ['set_noise_var(${noise_var})']
documentation: |-
  Transmit weights for a trellis code. Both schemes raise the received power, and also the bit error rate.

  Input:
    csi: An estimate of H[rx][tx] for each channel use.
    var: The variances of its errors.

  Output:
    precoder: A diagonal matrix, for a Matrix Precoder behind the encoder.
    csi (optional): The estimate behind the weights, for a weighted STTC Decoder.
    var (optional): The variances of its errors.

  Parameters:
    Statistics: Gives the antennas and their powers. Give the ID of a MIMO Channel Statistics block.
    Noise variance: The noise variance per receive antenna, which is 1 / SNR.
    Method: Equal powers, the estimate's strongest direction, or all power to the antenna that is best on average.
file_format: 1
