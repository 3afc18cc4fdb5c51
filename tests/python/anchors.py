# SPDX-License-Identifier: GPL-3.0-or-later
"""Reference results for exact ML in i.i.d. Rayleigh fading, from double-precision simulations."""

# codebook, n_rx, SNR in dB, wrong codewords, codewords, BER, union bound on the CER
ANCHORS = [
    ("esm-2tx4b", 4, 11, 4483, 2e6, 6.4e-4, 2.418e-3),
    ("esm-2tx6b", 4, 15, 1201, 5e5, 8.0e-4, 2.680e-3),
    ("esm-2tx8b", 4, 20, 911, 5e5, 4.3e-4, 1.962e-3),
    ("esm-2tx9b", 4, 22, 835, 5e5, 3.6e-4, 1.820e-3),
    ("esm-4tx6b", 4, 13, 826, 5e5, 6.1e-4, 1.770e-3),
    ("esm-4tx8b", 4, 16, 998, 5e5, 8.1e-4, 2.083e-3),
    ("esm-4tx10b", 4, 20, 641, 5e5, 4.1e-4, 1.378e-3),
    ("esm-4tx11b", 4, 22, 587, 5e5, 3.4e-4, 1.310e-3),
    ("sm-4tx-64qam", 4, 22, 609, 5e5, 2.0e-4, 1.348e-3),
    ("smx-2tx-16qam", 4, 19, 827, 5e5, 2.6e-4, 1.884e-3),
    ("qsm-4tx-16qam", 4, 19, 858, 5e5, 4.4e-4, 1.816e-3),
    ("msm-10", 8, 14, 454, 3e5, 2.6e-4, 1.622e-3),
    ("esm-type1-10", 8, 13, 792, 3e5, 6.0e-4, 2.864e-3),
    ("esm-type2-10", 8, 12, 974, 3e5, 9.1e-4, 3.547e-3),
    ("esm-type3-10", 8, 13, 405, 3e5, 2.4e-4, None),
    ("msm-14", 16, 16, 368, 2e5, 1.6e-4, 1.813e-3),
    ("esm-type1-14", 16, 15, 516, 2e5, 4.5e-4, 2.794e-3),
    ("esm-type2-14", 16, 14, 596, 2e5, 6.0e-4, 3.104e-3),
    ("esm-type3-14", 16, 14, 749, 2e5, 7.8e-4, None),
]
