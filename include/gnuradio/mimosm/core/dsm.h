/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Differential spatial modulation, which needs no channel estimate. Karim 2019, section 2.2.
 *
 * A codeword takes n_tx slots. Its label is the lexicographic rank of a permutation p, in
 * ⌊log2 n_tx!⌋ bits, and then a PSK symbol s_j for each slot. With C[p(j), j] = s_j the transmitter
 * sends X_k = X_(k−1)·C, whose columns are slots. A frame is X_0 = I and then `block` codewords. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_DSM_ANTENNAS = 8 };

typedef struct {
    int n_tx; /* 1..8 */
    /* A PSK for all slots, as in "qpsk", or one for each, as in "bpsk-qpsk"; in any letter case. */
    const char *modulation;
    int block; /* 1..65536 */
} mimosm_dsm_config;

typedef struct mimosm_dsm_encoder mimosm_dsm_encoder;

MIMOSM_API mimosm_dsm_encoder *mimosm_dsm_encoder_create(const mimosm_dsm_config *config,
                                                         mimosm_error *error);
/* Per codeword. */
MIMOSM_API int mimosm_dsm_encoder_bits(const mimosm_dsm_encoder *encoder);
MIMOSM_API void mimosm_dsm_encoder_process(mimosm_dsm_encoder *encoder, const uint8_t *bits,
                                           mimosm_complex *const *tx, size_t frames);
MIMOSM_API void mimosm_dsm_encoder_destroy(mimosm_dsm_encoder *encoder);

/* The exact maximum of Re tr(Y_kᴴ·Y_(k−1)·C) over the codewords. A sample with NaN or infinity
 * spoils its codeword and the next, whose bits stay 0 or 1. */
typedef struct mimosm_dsm_detector mimosm_dsm_detector;

MIMOSM_API mimosm_dsm_detector *mimosm_dsm_detector_create(const mimosm_dsm_config *config,
                                                           int n_rx, mimosm_error *error);
MIMOSM_API int mimosm_dsm_detector_bits(const mimosm_dsm_detector *detector);
MIMOSM_API void mimosm_dsm_detector_process(mimosm_dsm_detector *detector,
                                            const mimosm_complex *const *rx, uint8_t *bits,
                                            size_t frames);
MIMOSM_API void mimosm_dsm_detector_destroy(mimosm_dsm_detector *detector);

MIMOSM_END_C
