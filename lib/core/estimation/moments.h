/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The first two moments of a channel, and their estimates from many frames. */
#pragma once

#include "estimation/soundings.h"

#include <gnuradio/mimosm/core/stats_estimator.h>

/* For the scatter D, E[DDᴴ] = rx·tr(tx) and E[DᴴD] = tx·tr(rx). So `tx` is like conj(tx_corr). */
typedef struct {
    size_t n_rx, n_tx, count;
    mimosm_complex_double *means; /* [sounding][n_rx][n_tx] */
    mimosm_complex_double *rx, *tx;
} mimosm_moments;

bool mimosm_moments_init(mimosm_moments *moments, mimosm_pool *pool,
                         const mimosm_soundings *soundings, size_t n_rx, mimosm_error *error);

typedef struct {
    const mimosm_soundings *soundings;
    mimosm_training options;
    uint64_t frames; /* usable ones so far */
    mimosm_complex_double
        *latest;         /* estimates: [frame of the window, and a spare one][sounding][link] */
    mimosm_moments sums; /* of Ĥ, ĤĤᴴ and ĤᴴĤ */
    mimosm_complex_double *scratch; /* one matrix of either end */
} mimosm_learner;

/* Fails unless the soundings are complete. */
bool mimosm_learner_init(mimosm_learner *learner, mimosm_pool *pool,
                         const mimosm_soundings *soundings, size_t n_rx, mimosm_training options,
                         mimosm_error *error);
/* The frame that starts at sample `first`. */
void mimosm_learner_add(mimosm_learner *learner, const mimosm_complex *const *rx, size_t first);
/* Returns the frames that it has used, and changes nothing if they are fewer than 2. With
 * `phasors`, the means are one matrix times these phases. */
uint64_t mimosm_learner_estimate(mimosm_learner *learner, double noise_var,
                                 const mimosm_complex_double *phasors, mimosm_moments *moments);
void mimosm_learner_reset(mimosm_learner *learner);
