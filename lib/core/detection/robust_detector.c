/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/robust_detector_private.h"

#include "base/check.h"
#include "base/tables.h"

static bool check_config(const mimosm_robust_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "codebook", config->codebook) ||
        !mimosm_check_given(error, "grid", config->tracking.grid) ||
        !mimosm_check_int(error, "metric", config->metric, MIMOSM_METRIC_ROBUST,
                          MIMOSM_METRIC_WHITENED))
        return false;
    const mimosm_codebook *codebook = config->codebook;
    const mimosm_pilot_grid *grid = config->tracking.grid;
    if (codebook->n_tx != grid->n_tx)
        return mimosm_fail(error,
                           "codebook \"%.40s\" has %u transmit antennas (n_tx), but grid has %zu",
                           codebook->name, codebook->n_tx, grid->n_tx);
    if (codebook->bits > MIMOSM_MAX_ROBUST_BITS)
        return mimosm_fail(error,
                           "codebook \"%.40s\" has 2^%u codewords, but the robust detector tries "
                           "each and takes at most 4096; lmmse_estimator and ml_detector take more",
                           codebook->name, codebook->bits);
    if (!grid->values.n_data || grid->values.n_data % codebook->slots)
        return mimosm_fail(error,
                           "grid must have a whole number of codewords, and at least one, but has "
                           "%zu data elements for a codebook of %u slots",
                           grid->values.n_data, codebook->slots);
    return mimosm_tracker_check(&config->tracking, error);
}

static bool build(mimosm_robust_detector *detector, const mimosm_robust_config *config, bool priors,
                  mimosm_isa_id isa, mimosm_error *error)
{
    const mimosm_codebook *codebook = config->codebook;
    const mimosm_pilot_grid_values *grid = &config->tracking.grid->values;
    const bool errors =
        config->metric == MIMOSM_METRIC_ROBUST || config->metric == MIMOSM_METRIC_OPT;
    mimosm_pool *pool = &detector->pool;
    if (!mimosm_bit_output_init(&detector->out, pool, codebook, config->soft, config->llr_scale,
                                config->llr_clip, error) ||
        !mimosm_families_init(&detector->families, pool, codebook, errors, error))
        return false;
    const mimosm_targets targets = {grid->data_elements,
                                    grid->n_data / codebook->slots,
                                    codebook->slots,
                                    (const uint16_t(*)[2])detector->families.pairs,
                                    detector->families.n_pairs,
                                    config->metric == MIMOSM_METRIC_OPT,
                                    false};
    if (!mimosm_tracker_init(&detector->tracker, &config->tracking, NULL, &targets, isa, error))
        return false;

    const size_t samples = detector->tracker.task.n_rx * codebook->slots;
    const size_t size = mimosm_bit_output_size(&detector->out);
    detector->detect = PICK_KERNEL(mimosm_detect_robust, isa);
    detector->whitens = config->metric != MIMOSM_METRIC_MISMATCHED;
    detector->frame_size = targets.groups * size;
    for (size_t i = 0; i < 2; i++) {
        detector->samples[i] = mimosm_pool_complex_lanes(pool, samples);
        detector->channels[i] = mimosm_pool_complex_lanes(pool, samples * codebook->n_tx);
    }
    detector->metrics = mimosm_pool_real_lanes(pool, (size_t)1 << codebook->bits);
    detector->packed =
        mimosm_pool_alloc(pool, mimosm_padded(detector->tracker.tiling.most_groups), size);
    if (priors)
        detector->priors =
            mimosm_pool_alloc(pool, mimosm_padded(detector->tracker.tiling.most_groups),
                              codebook->bits * sizeof(float));
    detector->frame_bits = targets.groups * codebook->bits;
    return mimosm_pool_ok(pool, error);
}

static mimosm_robust_detector *create(const mimosm_robust_config *config, bool priors,
                                      mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_robust_detector *detector = mimosm_object_create(sizeof *detector, error);
    if (detector && build(detector, config, priors, isa, error))
        return detector;
    mimosm_robust_detector_destroy(detector);
    return NULL;
}

mimosm_robust_detector *mimosm_robust_detector_create(const mimosm_robust_config *config,
                                                      mimosm_error *error)
{
    return create(config, false, error);
}

mimosm_robust_detector *
mimosm_robust_detector_create_with_priors(const mimosm_robust_config *config, mimosm_error *error)
{
    return create(config, true, error);
}

mimosm_tracker *mimosm_robust_detector_tracker(mimosm_robust_detector *detector)
{
    return &detector->tracker;
}

void mimosm_robust_detector_process(mimosm_robust_detector *detector,
                                    const mimosm_complex *const *rx, void *output,
                                    const mimosm_frame_reports *reports, size_t frames,
                                    size_t ahead)
{
    mimosm_robust_detector_process_with_priors(detector, rx, NULL, output, reports, frames, ahead);
}

void mimosm_robust_detector_process_with_priors(mimosm_robust_detector *detector,
                                                const mimosm_complex *const *rx,
                                                const float *priors, void *output,
                                                const mimosm_frame_reports *reports, size_t frames,
                                                size_t ahead)
{
    for (size_t frame = 0; frame < frames; frame++) {
        detector->detect(detector, rx, frame * detector->tracker.task.grid->values.size,
                         frames - 1 - frame + ahead,
                         priors && detector->priors ? priors + frame * detector->frame_bits : NULL,
                         (char *)output + frame * detector->frame_size);
        mimosm_tracker_report(&detector->tracker, reports, frame);
    }
}

void mimosm_robust_detector_destroy(mimosm_robust_detector *detector)
{
    if (detector)
        mimosm_tracker_free(&detector->tracker);
    mimosm_object_destroy(detector);
}
