/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/beam_selector.h>

enum { MIMOSM_MAX_BEAMS = 16 };

/* Searches for the matrix in `channel`. */
typedef int mimosm_beam_search_fn(const mimosm_beam_selector *selector);
DECLARE_KERNEL(mimosm_beam_search_fn, mimosm_search_beams);

struct mimosm_beam_selector {
    mimosm_pool pool;
    mimosm_beam_search_fn *search;
    size_t n_tx, n_rx, words, streams;
    double offset;
    void *beams;             /* lanes across words: [vector][stream][n_tx] */
    mimosm_complex *channel; /* scaled to unit norm */
    void *gains;             /* lanes: H·F */
};
