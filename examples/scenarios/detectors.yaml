# mimosm sim detectors.yaml --plot
title: Detectors for 8x8 16-QAM, with and without coding
channel:
  n_rx: 8
  rx_corr: 0.3
snr: 10:2:20
stop:
  errors: 100
  max_codewords: 5e3
links:
  - codebook: smx-8tx-16qam
    detector: [mmse, kbest:k=16, ep]
    coding: [none, 1/2]
