# mimosm sim doppler.yaml --plot
title: Channel estimation on LTE pilots, against the Doppler frequency
codebook: smx-2tx-qpsk
grid: lte:resource_blocks=6
channel: {n_rx: 2, profile: eva}
sweep:
  snr: 20
  doppler: 0:200:1000
estimator: [perfect, lmmse, ls]
