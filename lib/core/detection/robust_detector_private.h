/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "detection/bit_output.h"
#include "detection/families.h"
#include "estimation/tracker_private.h"

#include <gnuradio/mimosm/core/robust_detector.h>

/* One frame. */
typedef void mimosm_robust_fn(mimosm_robust_detector *detector, const mimosm_complex *const *rx,
                              size_t first, size_t ahead, const float *priors, void *output);
DECLARE_KERNEL(mimosm_robust_fn, mimosm_detect_robust);

struct mimosm_robust_detector {
    mimosm_pool pool;
    mimosm_robust_fn *detect;
    mimosm_tracker tracker;
    mimosm_families families;
    mimosm_bit_output out;
    bool whitens;      /* all metrics but the mismatched one */
    size_t frame_size; /* bytes of output */
    size_t frame_bits;
    void *samples[2];  /* lanes: [n_rx][slot] */
    void *channels[2]; /* lanes: [n_rx][slot][n_tx] */
    void *metrics;     /* lanes: one per codeword */
    char *packed;      /* a tile's output, padded */
    float *priors;     /* a tile's, padded; NULL if it takes none */
};
