/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A detector for each codebook of the adaptive format, and the choice of a mode by trying them. */
#pragma once

#include "packet/adaptive_layout.h"

#include <gnuradio/mimosm/core/large_detector.h>
#include <gnuradio/mimosm/core/thp.h>

typedef struct {
    mimosm_detector *plain; /* one of these three is there */
    mimosm_large_detector *large;
    mimosm_thp_receiver *vblast;
    uint8_t *labels;                            /* of the trial */
    mimosm_complex *tx[MIMOSM_ADAPTIVE_MAX_TX]; /* their codewords */
} adaptive_book;

typedef struct {
    const mimosm_burst_format *format;
    size_t n_rx, mtu;
    adaptive_book books[MIMOSM_ADAPTIVE_MAX_CODEBOOKS];
    /* ADAPTIVE_BLOCK channel uses, with a noise variance of 1. */
    mimosm_complex *rx[MIMOSM_ADAPTIVE_MAX_RX], *csi;
    float *soft;           /* of a whole burst */
    mimosm_complex *noise; /* of the trial */
} adaptive_detection;

/* After a failure too, it must be freed. */
bool mimosm_adaptive_detection_init(adaptive_detection *detection, mimosm_pool *pool,
                                    const mimosm_adaptive_receiver_config *config,
                                    mimosm_error *error);
void mimosm_adaptive_detection_free(const adaptive_detection *detection);

/* From the first `symbols` of rx and csi to the soft bits from `first` on. */
void mimosm_adaptive_detect(const adaptive_detection *detection, size_t codebook, size_t symbols,
                            size_t first);

/* For the channel that `symbol` has in csi. It overwrites rx, csi and soft. If the mtu fits no
 * mode, the codebook is −1. */
mimosm_adaptive_mode mimosm_adaptive_recommend(const adaptive_detection *detection, size_t symbol);
