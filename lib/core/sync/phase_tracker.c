/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds and frees the tracker. training_estimate.c and phase_tracking.c run it. */
#include "sync/phase_tracker_private.h"

#include "base/check.h"
#include "base/tables.h"

#include <math.h>

static void list_pilots(mimosm_phase_tracker *tracker)
{
    const mimosm_pilot_grid *grid = tracker->grid;
    const size_t width = grid->n_subcarriers,
                 training = (size_t)tracker->format->values.training_symbols;
    const double *times = tracker->format->times;
    tracker->origin = (times[0] + times[training - 1]) / 2;
    for (size_t k = 0; k < width; k++)
        tracker->bins[k] =
            (float)(grid->values.config.subcarriers[k] * grid->values.config.subcarrier_spacing);
    for (size_t pilot = 0; pilot < grid->values.n_pilots; pilot++) {
        const size_t element = grid->values.pilot_elements[pilot];
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a grid has a subcarrier */
        const size_t s = element / width, k = element % width;
        tracker->elements[pilot] = (uint32_t)element;
        tracker->columns[pilot] = (uint32_t)k;
        tracker->clock_slopes[pilot] = (float)(tracker->bins[k] * (times[s] - tracker->origin));
        tracker->starts[s + 1]++;
        for (size_t a = 0; a < tracker->n_tx; a++) {
            const double complex value = mimosm_pilot_at(grid, element)[a];
            tracker->sent[pilot * tracker->n_tx + a] = (mimosm_complex)value;
            tracker->energies[k * tracker->n_tx + a] +=
                s < training ? (float)creal(value * conj(value)) : 0;
        }
    }
    for (size_t s = 0; s < grid->symbols; s++)
        tracker->starts[s + 1] += tracker->starts[s];
}

/* The LMMSE estimator, on one link's least-squares estimates as its pilots. */
static bool build_smoother(mimosm_phase_tracker *tracker, mimosm_error *error)
{
    mimosm_pilot_grid_config config = tracker->grid->values.config;
    double complex *ones =
        mimosm_pool_alloc(&tracker->pool, tracker->grid->n_subcarriers, sizeof *ones);
    config.data_mask = mimosm_pool_alloc(&tracker->pool, tracker->grid->n_subcarriers, 1);
    if (!mimosm_pool_ok(&tracker->pool, error))
        return false;
    for (int k = 0; k < config.n_subcarriers; k++)
        ones[k] = 1;
    config.n_tx = config.symbols = 1;
    config.pilots = ones;
    tracker->band = mimosm_pilot_grid_create(&config, error);
    mimosm_channel_stats *models[MIMOSM_BURST_PROFILES] = {0};
    bool built = tracker->band;
    for (unsigned i = 0; built && i < MIMOSM_BURST_PROFILES; i++) {
        double delays[MIMOSM_MAX_PATHS], powers_db[MIMOSM_MAX_PATHS] = {0};
        const mimosm_profile profile = {.n_paths =
                                            mimosm_burst_format_delays(tracker->format, i, delays),
                                        .delays = delays,
                                        .powers_db = powers_db};
        models[i] = mimosm_channel_stats_create(
            &(mimosm_channel_stats_config){
                .n_tx = 1, .n_rx = 1, .profile = profile, .samp_rate = 1},
            error);
        built = models[i];
    }
    const mimosm_tracker_config tracking = {tracker->band,
                                            (const mimosm_channel_stats *const *)models,
                                            MIMOSM_BURST_PROFILES,
                                            {.variance = 1},
                                            64,
                                            1,
                                            1};
    tracker->smoother = built ? mimosm_lmmse_estimator_create(&tracking, true, error) : NULL;
    for (size_t i = 0; i < MIMOSM_BURST_PROFILES; i++)
        mimosm_channel_stats_destroy(models[i]);
    return tracker->smoother;
}

static bool build(mimosm_phase_tracker *tracker, const mimosm_phase_tracker_config *config,
                  mimosm_error *error)
{
    const mimosm_pilot_grid *grid = tracker->grid = config->format->grid;
    const size_t n_rx = tracker->n_rx = (size_t)config->n_rx, n_tx = tracker->n_tx = grid->n_tx,
                 width = grid->n_subcarriers;
    const size_t padded = tracker->padded = grid->values.n_pilots + MIMOSM_MAX_LANES,
                 size = sizeof(mimosm_complex);
    mimosm_pool *pool = &tracker->pool;
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error) ||
        !mimosm_check_int(error, "the elements of format x n_rx x n_tx",
                          (int64_t)(grid->values.size * n_rx * n_tx), 1, MIMOSM_MAX_FRAME_CSI))
        return false;
    tracker->derotate = PICK_KERNEL(mimosm_derotate, isa);
    tracker->take_pilots = PICK_KERNEL(mimosm_take_pilots, isa);
    tracker->format = config->format;
    tracker->oscillators = config->phase == MIMOSM_PHASE_INDEPENDENT ? n_tx : 1;
    tracker->track_phase = config->phase != MIMOSM_PHASE_FIXED;
    tracker->track_clock = config->track_clock && width > 1;
    tracker->elements = mimosm_pool_alloc(pool, padded, sizeof(uint32_t));
    tracker->columns = mimosm_pool_alloc(pool, padded, sizeof(uint32_t));
    tracker->clock_slopes = mimosm_pool_alloc(pool, padded, sizeof(float));
    tracker->sent = mimosm_pool_alloc(pool, padded * n_tx, size);
    tracker->pilots_heard = mimosm_pool_alloc(pool, padded * n_rx, size);
    tracker->starts = mimosm_pool_alloc(pool, grid->symbols + 1, sizeof(size_t));
    tracker->bins = mimosm_pool_alloc(pool, mimosm_padded(width), sizeof(float));
    tracker->energies = mimosm_pool_alloc(pool, width * n_tx, sizeof(float));
    tracker->raw = mimosm_pool_alloc(pool, width, size);
    tracker->copy = mimosm_pool_alloc(pool, width, size);
    tracker->smoothed = mimosm_pool_alloc(pool, width, size);
    tracker->h = mimosm_pool_alloc(pool, width * n_rx * n_tx, size);
    tracker->least_squares = mimosm_pool_alloc(pool, width * n_rx * n_tx, size);
    tracker->residuals = mimosm_pool_alloc(pool, padded * n_rx, size);
    tracker->unexplained = mimosm_pool_alloc(pool, width * n_rx, sizeof(float));
    tracker->misfits = mimosm_pool_alloc(pool, width, sizeof(float));
    tracker->trust = mimosm_pool_alloc(pool, width * n_rx, sizeof(float));
    mimosm_whitener_init(&tracker->whitener, pool, n_rx, isa);
    tracker->phases = mimosm_pool_alloc(pool, grid->symbols, sizeof(double));
    tracker->phasors = mimosm_pool_alloc(pool, n_tx * grid->symbols, size);
    /* Beyond a tenth of the subcarrier spacing, they would interfere anyway. */
    for (size_t a = 0; a < tracker->oscillators; a++)
        mimosm_phase_fit_init(&tracker->fits[a], pool, config->format->times, grid->symbols,
                              2 * M_PI * 0.1 / (double)config->format->period);
    if (!mimosm_pool_ok(pool, error))
        return false;
    list_pilots(tracker);
    return width == 1 || build_smoother(tracker, error);
}

mimosm_phase_tracker *mimosm_phase_tracker_create(const mimosm_phase_tracker_config *config,
                                                  mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "format", config->format) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_int(error, "phase", config->phase, MIMOSM_PHASE_COMMON, MIMOSM_PHASE_FIXED))
        return NULL;
    mimosm_phase_tracker *tracker = mimosm_object_create(sizeof *tracker, error);
    if (tracker && build(tracker, config, error))
        return tracker;
    mimosm_phase_tracker_destroy(tracker);
    return NULL;
}

void mimosm_phase_tracker_use_whitening(mimosm_phase_tracker *tracker) { tracker->whiten = true; }

void mimosm_phase_tracker_destroy(mimosm_phase_tracker *tracker)
{
    if (tracker) {
        mimosm_estimator_destroy(tracker->smoother);
        mimosm_pilot_grid_destroy(tracker->band);
    }
    mimosm_object_destroy(tracker);
}
