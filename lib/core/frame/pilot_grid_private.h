/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/runs.h"

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

struct mimosm_pilot_grid {
    mimosm_pool pool;
    mimosm_pilot_grid_values values;
    size_t n_tx, symbols, n_subcarriers;
    mimosm_runs data_runs;
    double pilot_power; /* mean over the pilot elements */
};

/* The n_tx values sent on an element. */
static inline const mimosm_complex_double *mimosm_pilot_at(const mimosm_pilot_grid *grid,
                                                           size_t element)
{
    return grid->values.config.pilots + element * grid->n_tx;
}

bool mimosm_check_grid_size(mimosm_error *error, int n_tx, int64_t symbols, int64_t n_subcarriers);

/* The estimators need the same correlation all over the band. */
bool mimosm_check_independent_paths(mimosm_error *error, const mimosm_channel_stats *stats);

/* The two describe the same antennas, and the grid has the units that the statistics need. */
bool mimosm_check_grid_stats(mimosm_error *error, const mimosm_pilot_grid *grid,
                             const mimosm_channel_stats *stats);
