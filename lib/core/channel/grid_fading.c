/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/grid_fading_private.h"

#include "base/check.h"
#include "base/tables.h"

#include <math.h>

enum { MAX_AMPLITUDES = 1 << 24, MOST_PERIODS = 1000 };

/* The quadrature of M tones errs by 2·J_2M(x) at the lag x = 2π·doppler·time. */
static size_t tones_for(double periods)
{
    const double x = 2 * M_PI * periods;
    int count = (int)(x / 2) + 1;
    while (fabs(jn(2 * count, x)) > 5e-8)
        count++;
    return (size_t)count;
}

static bool make_tones(mimosm_tones *tones, size_t processes, double periods, mimosm_error *error)
{
    tones->count = tones_for(periods);
    tones->padded = mimosm_padded(tones->count);
    if (!mimosm_check_int(error, "paths x n_rx x n_tx x the tones that this doppler needs",
                          (int64_t)(processes * tones->padded), 1, MAX_AMPLITUDES))
        return false;
    tones->rates = mimosm_pool_alloc(&tones->pool, tones->count, sizeof *tones->rates);
    tones->phasors = mimosm_pool_complex_lanes(&tones->pool, tones->count);
    tones->amplitudes =
        mimosm_pool_alloc(&tones->pool, processes * tones->padded, sizeof *tones->amplitudes);
    if (!mimosm_pool_ok(&tones->pool, error)) {
        mimosm_pool_free(&tones->pool);
        return false;
    }
    for (size_t m = 0; m < tones->count; m++)
        tones->rates[m] = tones->rate * cos(M_PI * ((double)m + 0.5) / (double)tones->count);
    return true;
}

bool mimosm_grid_fading_set_doppler(mimosm_grid_fading *fading, double doppler, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = fading->config.grid;
    const double rate = doppler * grid->values.config.symbol_time;
    const double periods = rate * ((double)grid->symbols * fading->config.frames - 1);
    if (!mimosm_check_real(error, "doppler", doppler, 0, 1e12) ||
        !mimosm_check_real(error, "doppler x symbol_time x the symbols of all frames of a draw",
                           periods, 0, MOST_PERIODS))
        return false;
    mimosm_tones tones = {.rate = rate,
                          .los_rate = rate * fading->config.stats->values.los_doppler};
    if (!fading->config.stats->rays && !make_tones(&tones, fading->processes, periods, error))
        return false;
    mimosm_pool_free(&fading->tones.pool);
    fading->tones = tones;
    fading->drawn = false;
    return true;
}

static bool build(mimosm_grid_fading *fading, size_t lanes, mimosm_error *error)
{
    const mimosm_pilot_grid_config *frame = &fading->config.grid->values.config;
    const mimosm_channel_stats_values *channel = &fading->config.stats->values;
    const size_t paths = channel->n_paths, subcarriers = (size_t)frame->n_subcarriers;
    mimosm_pool *pool = &fading->pool;
    fading->links = (size_t)channel->n_rx * (size_t)channel->n_tx;
    fading->processes = paths * fading->links;
    if (!mimosm_check_int(error, "the elements of grid x n_rx x n_tx",
                          (int64_t)(fading->config.grid->values.size * fading->links), 1,
                          MIMOSM_MAX_FRAME_CSI))
        return false;
    fading->steering = mimosm_table_alloc(pool, mimosm_vectors(subcarriers, lanes) * paths, lanes);
    fading->work[0] = mimosm_pool_complex_lanes(pool, fading->links);
    fading->work[1] = mimosm_pool_complex_lanes(pool, fading->links);
    fading->gains = mimosm_pool_complex_lanes(pool, fading->processes);
    fading->at = mimosm_pool_alloc(pool, fading->processes, sizeof *fading->at);
    if (fading->config.stats->rays) {
        mimosm_ray_draw_init(&fading->draw, pool, fading->config.stats->rays);
        mimosm_ray_draw_prepare(&fading->draw, pool);
    }
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t k = 0; k < subcarriers; k++)
        for (size_t path = 0; path < paths; path++)
            mimosm_table_put(fading->steering, lanes, k, paths, path,
                             cexp(-2 * M_PI * I * frame->subcarriers[k] *
                                  frame->subcarrier_spacing * channel->delays[path]));
    return mimosm_grid_fading_set_doppler(fading, channel->doppler, error);
}

mimosm_grid_fading *mimosm_grid_fading_create(const mimosm_grid_fading_config *config,
                                              mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_grid_stats(error, config->grid, config->stats) ||
        !mimosm_check_int(error, "frames", config->frames, 1, 4096) ||
        !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_grid_fading *fading = mimosm_object_create(sizeof *fading, error);
    if (!fading)
        return NULL;
    fading->fade = PICK_KERNEL(mimosm_grid_fade, isa);
    fading->config = *config;
    if (build(fading, mimosm_isa_lanes(isa), error))
        return fading;
    mimosm_grid_fading_destroy(fading);
    return NULL;
}

void mimosm_grid_fading_process(mimosm_grid_fading *fading, mimosm_complex *csi, size_t frames)
{
    const mimosm_pilot_grid *grid = fading->config.grid;
    for (size_t i = 0; i < frames; i++) {
        fading->fade(fading, csi + i * grid->values.size * fading->links);
        fading->drawn = ++fading->frame % (uint64_t)fading->config.frames != 0;
        fading->los_cycles =
            fmod(fading->los_cycles + fading->tones.los_rate * (double)grid->symbols, 1);
    }
}

void mimosm_grid_fading_reset(mimosm_grid_fading *fading)
{
    fading->frame = 0;
    fading->drawn = false;
    fading->los_cycles = 0;
}

void mimosm_grid_fading_reseed(mimosm_grid_fading *fading, uint64_t seed)
{
    fading->config.seed = seed;
    mimosm_grid_fading_reset(fading);
}

void mimosm_grid_fading_destroy(mimosm_grid_fading *fading)
{
    if (fading)
        mimosm_pool_free(&fading->tones.pool);
    mimosm_object_destroy(fading);
}
