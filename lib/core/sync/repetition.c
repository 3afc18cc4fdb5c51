/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/repetition.h"

#include <math.h>
#include <string.h>

/* Noise gives each window a correlation coefficient of the deviation 1/√samples. A score of this
 * many deviations is a peak. The second stage rejects the 1 in 1,000 samples that noise then
 * brings, and a lower value would find hardly any more bursts that it accepts. */
static const double least_deviations = 2.2;
/* E|z|⁶ of a complex Gaussian of the variance 1, and so the variance of its cube. */
static const double sixth_moment = 6;

void mimosm_repetition_init(mimosm_repetition *state, mimosm_pool *pool,
                            const mimosm_burst_format *format, size_t n_rx)
{
    *state = (mimosm_repetition){.n_rx = n_rx,
                                 .period = format->period,
                                 .fields = format->n_tx,
                                 .cubes = format->in_turn,
                                 .width = (format->field - format->period) / MIMOSM_CELL};
    for (size_t field = 0; field < state->fields; field++)
        state->offsets[field] = (field * format->field + MIMOSM_CELL / 2) / MIMOSM_CELL;
    state->lag = state->offsets[state->fields - 1] + state->width - 1;
    state->step = state->lag + MIMOSM_CELL_RUN + MIMOSM_MAX_LANES;
    state->cells = mimosm_pool_alloc(pool, n_rx * MIMOSM_CELL_SUMS * state->step, sizeof(float));
    state->windows = mimosm_pool_alloc(pool, 4 * state->step, sizeof(float));
    state->scores = mimosm_pool_alloc(pool, MIMOSM_CELL_RUN, sizeof(float));
    state->phasors = mimosm_pool_alloc(pool, MIMOSM_CELL_RUN, sizeof *state->phasors);
}

void mimosm_repetition_reset(const mimosm_repetition *state)
{
    memset(state->cells, 0, state->n_rx * MIMOSM_CELL_SUMS * state->step * sizeof(float));
    memset(state->windows, 0, 4 * state->step * sizeof(float));
}

double mimosm_least_score(const mimosm_repetition *state, double antennas)
{
    const double samples = (double)(state->width * MIMOSM_CELL),
                 least = least_deviations / sqrt(antennas * (double)state->fields * samples);
    return state->cubes ? least * sqrt(sixth_moment) / samples : least;
}
