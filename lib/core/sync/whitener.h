/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the antennas' signals uncorrelated, by Gram-Schmidt: each loses what the earlier ones
 * predict of it. An interferer then stays on as many antennas as it has dimensions, and leaves the
 * others. Their powers are not made equal. */
#pragma once

#include "base/pool.h"
#include "base/samples.h"

typedef struct {
    size_t n_rx;
    mimosm_correlate_fn *correlate;
    mimosm_add_scaled_fn *add_scaled;
    mimosm_complex *shares; /* L below its unit diagonal, where the input is L times the output */
} mimosm_whitener;

void mimosm_whitener_init(mimosm_whitener *whitener, mimosm_pool *pool, size_t n_rx,
                          mimosm_isa_id isa);

/* Both work in place, on `count` samples of antennas that lie `step` apart. */
void mimosm_whitener_learn(const mimosm_whitener *whitener, mimosm_complex *rows, size_t step,
                           size_t count);
void mimosm_whitener_apply(const mimosm_whitener *whitener, mimosm_complex *rows, size_t step,
                           size_t count);
/* The inverse of the latter. */
void mimosm_whitener_undo(const mimosm_whitener *whitener, mimosm_complex *rows, size_t step,
                          size_t count);
