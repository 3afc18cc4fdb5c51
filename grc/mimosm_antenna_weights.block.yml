id: mimosm_antenna_weights
label: Antenna Weights
category: '[MIMO]/Trellis'
flags: [python]

parameters:
- id: stats
  label: Statistics
  dtype: raw
- id: noise_var
  label: Noise variance
  dtype: real
  default: '0.1'
- id: method
  label: Method
  dtype: enum
  default: equal
  options: [equal, estimate, statistics]
  option_labels: [Equal, From the estimate, From the statistics]

inputs:
- label: csi
  dtype: complex
  vlen: ${ stats.n_rx * stats.n_tx }
- label: var
  dtype: float
  vlen: ${ stats.n_rx * stats.n_tx }

outputs:
- label: precoder
  dtype: complex
  vlen: ${ stats.n_tx ** 2 }
- label: csi
  dtype: complex
  vlen: ${ stats.n_rx * stats.n_tx }
  optional: true
- label: var
  dtype: float
  vlen: ${ stats.n_rx * stats.n_tx }
  optional: true

asserts:
- ${ isinstance(stats, mimosm.channel_stats) }
- ${ stats.n_tx <= 8 }
- ${ 0 <= noise_var }

templates:
  imports: from gnuradio import mimosm
  make: |-
    mimosm.antenna_weights(${stats}, ${noise_var}, "${method}")
  callbacks:
  - set_noise_var(${noise_var})

documentation: |-
  Transmit weights for a trellis code. Both schemes raise the received power, and also the bit error rate.

  Input:
    csi, var: an estimate of H[rx][tx] for each channel use, and the variances of its errors.

  Output:
    precoder: a diagonal matrix, for a Matrix Precoder behind the encoder.
    csi, var (optional): the estimate behind the weights, for a weighted STTC Decoder.

  Parameters:
    Statistics: for the antennas and their powers.
    Method: the estimate's strongest direction, or all power to the antenna that is best on average.

file_format: 1
