/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The exhaustive search of a list of precoders, with lanes across them. */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/feedback.h>

enum { MIMOSM_MAX_WORD_STREAMS = 16 };

typedef struct mimosm_word_search mimosm_word_search;

/* For the matrix in `channel`. `loading` is 1/ρ on its scale. */
typedef int mimosm_word_search_fn(const mimosm_word_search *search, float loading);
DECLARE_KERNEL(mimosm_word_search_fn, mimosm_search_words);

struct mimosm_word_search {
    mimosm_word_search_fn *run;
    size_t size, n_tx, streams, n_rx;
    mimosm_selection_rule rule;
    double snr;              /* ρ */
    void *words;             /* lanes: [vector][stream][n_tx] */
    mimosm_complex *channel; /* scaled to unit norm */
    void *gains;             /* lanes: H·W */
};

/* `words` is [size][n_tx][streams]. */
bool mimosm_word_search_init(mimosm_word_search *search, mimosm_pool *pool,
                             const mimosm_complex *words, size_t size, size_t n_tx, size_t streams,
                             size_t n_rx, mimosm_selection_rule rule, mimosm_error *error);

/* −1 if H is 0 or not finite. */
int mimosm_best_word(const mimosm_word_search *search, const mimosm_complex *csi);
