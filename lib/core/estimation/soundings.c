/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/soundings.h"

#include "base/linalg.h"
#include "channel/channel_stats_private.h"

#include <complex.h>
#include <math.h>

static void add_subcarrier(mimosm_sounding *sounding, const mimosm_pilot_grid *grid,
                           size_t subcarrier, uint32_t *elements)
{
    const size_t n = grid->n_tx;
    for (size_t element = subcarrier; element < grid->values.size; element += grid->n_subcarriers) {
        const double complex *x = mimosm_pilot_at(grid, element);
        if (mimosm_inner(n, 1, x, x) == 0)
            continue;
        if (!sounding->count)
            sounding->subcarrier = subcarrier;
        elements[sounding->count++] = (uint32_t)element;
        for (size_t i = 0; i < n * n; i++)
            sounding->gram[i] += x[i / n] * conj(x[i % n]);
    }
}

/* Fills `inverse` and `weights`, if the pilots have full rank. */
static bool invert(mimosm_sounding *sounding, mimosm_pool *pool, const mimosm_pilot_grid *grid,
                   mimosm_error *error)
{
    const size_t n = grid->n_tx;
    double complex vectors[MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_ANTENNAS];
    double values[MIMOSM_MAX_ANTENNAS];
    if (sounding->count < n)
        return true;
    if (!mimosm_small_eigen(n, sounding->gram, values, vectors) || values[0] < 1e-9 * values[n - 1])
        return true;
    sounding->inverse = mimosm_pool_alloc(pool, n * n, sizeof *vectors);
    sounding->weights = mimosm_pool_alloc(pool, sounding->count * n, sizeof *vectors);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < n; i++)
        values[i] = 1 / values[i];
    mimosm_from_eigen(n, vectors, values, sounding->inverse);
    for (size_t i = 0; i < sounding->count * n; i++)
        for (size_t a = 0; a < n; a++)
            sounding->weights[i] += conj(mimosm_pilot_at(grid, sounding->elements[i / n])[a]) *
                                    sounding->inverse[a * n + i % n];
    return true;
}

static bool has_data(const mimosm_pilot_grid *grid, size_t subcarrier)
{
    for (size_t element = subcarrier; element < grid->values.size; element += grid->n_subcarriers)
        if (grid->values.config.data_mask[element])
            return true;
    return false;
}

bool mimosm_soundings_init(mimosm_soundings *soundings, mimosm_pool *pool,
                           const mimosm_pilot_grid *grid, bool joined, mimosm_error *error)
{
    *soundings = (mimosm_soundings){
        grid, 0, mimosm_pool_alloc(pool, grid->n_subcarriers, sizeof(mimosm_sounding)), true};
    uint32_t *elements = mimosm_pool_alloc(pool, grid->values.n_pilots + 1, sizeof *elements);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t k = 0; k < grid->n_subcarriers; k++) {
        if (!joined && !has_data(grid, k))
            continue;
        mimosm_sounding *open = &soundings->list[soundings->count];
        if (!open->gram)
            *open = (mimosm_sounding){
                k,        0,
                elements, mimosm_pool_alloc(pool, grid->n_tx * grid->n_tx, sizeof *open->gram),
                NULL,     NULL};
        if (!mimosm_pool_ok(pool, error))
            return false;
        add_subcarrier(open, grid, k, elements);
        if (!invert(open, pool, grid, error))
            return false;
        if (joined && !open->inverse)
            continue;
        soundings->complete &= open->inverse != NULL;
        soundings->count++;
        elements += open->count;
    }
    soundings->complete &= soundings->count > 0;
    return true;
}

double complex mimosm_los_phasor(const mimosm_pilot_grid *grid, const mimosm_channel_stats *stats,
                                 size_t subcarrier)
{
    const mimosm_pilot_grid_config *frame = &grid->values.config;
    return cexp(-2 * M_PI * I * frame->subcarriers[subcarrier] * frame->subcarrier_spacing *
                stats->scatter.delays[stats->los_path]);
}
