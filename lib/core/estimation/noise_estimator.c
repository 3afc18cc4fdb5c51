/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/noise_estimator_private.h"

#include "base/check.h"
#include "base/tables.h"

static bool build(mimosm_noise_estimator *estimator, bool keep_pilots, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = estimator->grid;
    const size_t count = grid->values.n_pilots, links = estimator->n_rx * grid->n_tx;
    mimosm_pool *pool = &estimator->pool;
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error) ||
        !mimosm_kept_init(&estimator->kept, pool, grid, estimator->n_rx, keep_pilots, error))
        return false;
    const size_t lanes = mimosm_isa_lanes(isa);
    estimator->scale = PICK_KERNEL(mimosm_scale_to_noise, isa);
    estimator->elements = mimosm_pool_alloc(pool, mimosm_padded(count), sizeof(uint32_t));
    estimator->sent = mimosm_table_alloc(pool, mimosm_vectors(count, lanes) * grid->n_tx, lanes);
    estimator->h = mimosm_pool_complex_lanes(pool, links);
    estimator->scales = mimosm_pool_complex_lanes(pool, links);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t pilot = 0; pilot < count; pilot++) {
        estimator->elements[pilot] = grid->values.pilot_elements[pilot];
        for (size_t a = 0; a < grid->n_tx; a++)
            mimosm_table_put(estimator->sent, lanes, pilot, grid->n_tx, a,
                             mimosm_pilot_at(grid, estimator->elements[pilot])[a]);
    }
    return true;
}

mimosm_noise_estimator *mimosm_noise_estimator_create(const mimosm_pilot_grid *grid, int n_rx,
                                                      bool keep_pilots, mimosm_error *error)
{
    if (!mimosm_check_given(error, "grid", grid) || !mimosm_check_antennas(error, "n_rx", n_rx) ||
        !mimosm_check_int(error, "the number of pilots in grid", (int64_t)grid->values.n_pilots, 1,
                          MIMOSM_MAX_ELEMENTS))
        return NULL;
    mimosm_noise_estimator *estimator = mimosm_object_create(sizeof *estimator, error);
    if (!estimator)
        return NULL;
    estimator->grid = grid;
    estimator->n_rx = (size_t)n_rx;
    estimator->keep_pilots = keep_pilots;
    if (build(estimator, keep_pilots, error))
        return estimator;
    mimosm_noise_estimator_destroy(estimator);
    return NULL;
}

void mimosm_noise_estimator_use_unit_power(mimosm_noise_estimator *estimator)
{
    estimator->unit_power = true;
}

bool mimosm_noise_estimator_use_training(mimosm_noise_estimator *estimator, int symbols,
                                         mimosm_error *error)
{
    const mimosm_pilot_grid *grid = estimator->grid;
    const size_t without_data =
        grid->values.n_data ? grid->values.data_elements[0] / grid->n_subcarriers : grid->symbols;
    if (symbols < 1 || (size_t)symbols > without_data ||
        grid->values.pilot_elements[0] >= (size_t)symbols * grid->n_subcarriers)
        return mimosm_fail(error,
                           "training must count symbols of pilots at the start of grid, which has "
                           "%zu before its data, not %d",
                           without_data, symbols);
    mimosm_noise_profile profile;
    mimosm_noise_profile_init(&profile, &estimator->pool, grid, estimator->n_rx, (size_t)symbols);
    estimator->factors = mimosm_pool_alloc(
        &estimator->pool, estimator->n_rx * mimosm_padded(grid->n_subcarriers), sizeof(float));
    if (!mimosm_pool_ok(&estimator->pool, error))
        return false;
    estimator->profile = profile;
    return true;
}

void mimosm_noise_estimator_process(mimosm_noise_estimator *estimator,
                                    const mimosm_complex *const *rx, const mimosm_complex *csi,
                                    const mimosm_scaled *output, size_t frames)
{
    mimosm_kept_copy(&estimator->kept, estimator->grid, estimator->n_rx, rx, output->rx, frames);
    for (size_t frame = 0; frame < frames; frame++)
        estimator->scale(estimator, rx, csi, output, frame);
}

void mimosm_noise_estimator_destroy(mimosm_noise_estimator *estimator)
{
    mimosm_object_destroy(estimator);
}
