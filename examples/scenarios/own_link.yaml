# mimosm sim own_link.yaml --plugin own_link.py --plot
title: Receive antenna selection
snr: 0:3:15
links:
  - link: [selection:kept=1, selection:kept=2]
  - codebook: smx-2tx-qpsk
    n_rx: [2, 4]
