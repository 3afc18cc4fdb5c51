/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/estimator_private.h"

#include "base/check.h"
#include "base/tables.h"

static bool build(mimosm_estimator *estimator, const mimosm_tracker_config *config,
                  const mimosm_least_squares_config *least_squares, size_t n_rx, bool keep_pilots,
                  mimosm_error *error)
{
    const size_t n_tx = config->grid->n_tx, links = n_rx * n_tx;
    mimosm_pool *pool = &estimator->pool;
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error) ||
        !mimosm_kept_init(&estimator->kept, pool, config->grid, n_rx, keep_pilots, error))
        return false;
    for (size_t a = 0; a < n_tx; a++)
        estimator->diagonal[a][0] = estimator->diagonal[a][1] = (uint16_t)a;
    const mimosm_targets targets = {estimator->kept.elements,
                                    estimator->kept.count,
                                    1,
                                    (const uint16_t(*)[2])estimator->diagonal,
                                    n_tx,
                                    false,
                                    true};
    if (!mimosm_tracker_init(&estimator->tracker, config, least_squares, &targets, isa, error))
        return false;
    estimator->estimate = PICK_KERNEL(mimosm_estimate, isa);
    estimator->work[0] = mimosm_pool_complex_lanes(pool, links);
    estimator->work[1] = mimosm_pool_complex_lanes(pool, links);
    estimator->packed = mimosm_pool_alloc(
        pool, mimosm_padded(estimator->tracker.tiling.most_groups) * links, sizeof(mimosm_complex));
    return mimosm_pool_ok(pool, error);
}

static mimosm_estimator *create(const mimosm_tracker_config *config,
                                const mimosm_least_squares_config *least_squares, int n_rx,
                                bool keep_pilots, mimosm_error *error)
{
    mimosm_estimator *estimator = mimosm_object_create(sizeof *estimator, error);
    if (estimator && build(estimator, config, least_squares, (size_t)n_rx, keep_pilots, error))
        return estimator;
    mimosm_estimator_destroy(estimator);
    return NULL;
}

mimosm_estimator *mimosm_lmmse_estimator_create(const mimosm_tracker_config *config,
                                                bool keep_pilots, mimosm_error *error)
{
    if (!mimosm_tracker_check(config, error))
        return NULL;
    return create(config, NULL, mimosm_channel_stats_get(config->models[0])->n_rx, keep_pilots,
                  error);
}

mimosm_estimator *mimosm_ls_estimator_create(const mimosm_least_squares_config *config,
                                             bool keep_pilots, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "grid", config->grid) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_int(error, "interpolation", config->interpolation, MIMOSM_INTERPOLATE_LINEAR,
                          MIMOSM_INTERPOLATE_MEAN))
        return NULL;
    const mimosm_tracker_config plain = {
        .grid = config->grid, .noise = {.variance = config->noise_var}, .window = config->window};
    return create(&plain, config, config->n_rx, keep_pilots, error);
}

mimosm_tracker *mimosm_estimator_tracker(mimosm_estimator *estimator)
{
    return &estimator->tracker;
}

void mimosm_estimator_process(mimosm_estimator *estimator, const mimosm_complex *const *rx,
                              const mimosm_estimates *output, const mimosm_frame_reports *reports,
                              size_t frames, size_t ahead)
{
    const mimosm_model_task *task = &estimator->tracker.task;
    const size_t entries = estimator->kept.count * task->n_rx * task->grid->n_tx;
    mimosm_kept_copy(&estimator->kept, task->grid, task->n_rx, rx, output->rx, frames);
    for (size_t frame = 0; frame < frames; frame++) {
        estimator->estimate(estimator, rx, frame * task->grid->values.size,
                            frames - 1 - frame + ahead,
                            output->csi ? output->csi + frame * entries : NULL,
                            output->variances ? output->variances + frame * entries : NULL);
        mimosm_tracker_report(&estimator->tracker, reports, frame);
    }
}

void mimosm_estimator_destroy(mimosm_estimator *estimator)
{
    if (estimator)
        mimosm_tracker_free(&estimator->tracker);
    mimosm_object_destroy(estimator);
}
