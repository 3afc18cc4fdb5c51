format: 1
title: One link of each kind
channel: {n_rx: 2, rx_corr: 0.3}
sweep: {snr: 4:4:8}
stop: {errors: 1e9, max_codewords: 3000}
seed: 5
links:
  - {codebook: [smx-2tx-qpsk, dsm-2tx-qpsk], detector: [cbdfb, {kbest: {k: 2}}]}
  - {name: Pilots, codebook: sm-2tx-qpsk, grid: lte, ofdm: "16:4", doppler: [0, 300], estimator: [ls, lmmse], detector: [robust, ml]}
  - {codebook: smx-1tx-qpsk, grid: lte, sir: 5, irc: [rb, moving]}
  - {codebook: smx-2tx-qpsk, precoder: [thp, svd], csi_error: 0.01}
  - {codebook: ssk-2tx, coding: 1/2, coding_block: 64}
  - {code: qpsk-4-stc1, packet: 10, detector: [viterbi, optimum]}
