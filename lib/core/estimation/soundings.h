/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Groups of a frame's pilots that each see one channel matrix: Y = H·X + noise. */
#pragma once

#include "frame/pilot_grid_private.h"

typedef struct {
    size_t subcarrier; /* of its first pilot */
    size_t count;
    const uint32_t *elements;
    mimosm_complex_double *gram; /* X·Xᴴ */
    /* These two are NULL unless X has full rank. */
    mimosm_complex_double *inverse; /* of that */
    mimosm_complex_double *weights; /* Xᴴ times that: [pilot][n_tx] */
} mimosm_sounding;

typedef struct {
    const mimosm_pilot_grid *grid;
    size_t count;
    mimosm_sounding *list;
    bool complete; /* all have full rank */
} mimosm_soundings;

/* One for each subcarrier with data. Or, if `joined`, for as few neighbours as give full rank. */
bool mimosm_soundings_init(mimosm_soundings *soundings, mimosm_pool *pool,
                           const mimosm_pilot_grid *grid, bool joined, mimosm_error *error);

/* The phase that the delay of the line of sight gives it on a subcarrier. */
mimosm_complex_double mimosm_los_phasor(const mimosm_pilot_grid *grid,
                                        const mimosm_channel_stats *stats, size_t subcarrier);
