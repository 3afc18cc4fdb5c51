/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The elements for which an estimator gives the channel. */
#pragma once

#include "frame/pilot_grid_private.h"

typedef struct {
    size_t count;
    const uint32_t *elements;
    mimosm_runs runs;
} mimosm_kept;

/* The data elements in their order, or with `keep_pilots` all. */
bool mimosm_kept_init(mimosm_kept *kept, mimosm_pool *pool, const mimosm_pilot_grid *grid,
                      size_t n_rx, bool keep_pilots, mimosm_error *error);

/* Copies those elements of `frames` frames. */
void mimosm_kept_copy(const mimosm_kept *kept, const mimosm_pilot_grid *grid, size_t n_rx,
                      const mimosm_complex *const *rx, mimosm_complex *const *out, size_t frames);
