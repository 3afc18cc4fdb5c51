/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

/* A header is QPSK, from one antenna after the other, so that it needs no MIMO detector and no
 * precoder. These write and read `uses` channel uses from sample `first` on. */
MIMOSM_API void mimosm_header_map(const uint8_t *bits, size_t n_tx, size_t uses,
                                  mimosm_complex *const *tx, size_t first);
/* For a noise variance of 1. `gains` gets each use's SNR. */
MIMOSM_API void mimosm_header_demap(const mimosm_complex *const *rx, const mimosm_complex *csi,
                                    size_t n_tx, size_t n_rx, size_t first, size_t uses,
                                    float *soft, float *gains);
/* The EVM in dB of what mimosm_header_demap gave, if `bits` were sent. */
MIMOSM_API float mimosm_header_evm(const float *soft, const float *gains, const uint8_t *bits,
                                   size_t uses);

/* How many of these soft bits have the wrong sign, if they are true log-likelihood ratios. */
MIMOSM_API double mimosm_expected_errors(const float *soft, size_t count);

MIMOSM_END_C
