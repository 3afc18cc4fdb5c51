/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "estimation/levels.h"
#include "estimation/model.h"

/* Adds the empty modes to what is known of the frame at the start of `rx`. It leaves no trace. */
typedef void mimosm_measure_quiet_fn(mimosm_tracker *tracker, const mimosm_complex *const *rx,
                                     size_t ahead, mimosm_pilot_powers *powers);
DECLARE_KERNEL(mimosm_measure_quiet_fn, mimosm_measure_quiet);

/* What a new list of models replaces. */
typedef struct {
    mimosm_pool pool;
    mimosm_model *list;
    size_t count;
    bool split; /* one model whose links are not separable: the list has a part per receive antenna
                 */
    double *costs;
    uint64_t *counts;
} mimosm_models;

struct mimosm_tracker {
    mimosm_pool pool;
    mimosm_model_task task;
    mimosm_tiling tiling;
    mimosm_models models;
    mimosm_tracker_state state;

    mimosm_levels levels;
    mimosm_measure_quiet_fn *measure_quiet;
    float noise_unit; /* the noise of the samples, over that of the models */

    mimosm_pool shape_pool;
    mimosm_noise_shape shape;
    bool splits;                    /* it may have split models */
    bool estimating;                /* the noise */
    float floor;                    /* of the noise */
    int noise_frames, model_frames; /* time constants */
    int averaged;                   /* frames in the noise estimates, up to noise_frames */

    uint32_t *pilot_elements; /* padded */
    void *phasors;            /* lanes across pilots: the conjugates of their phases */
    mimosm_complex *store;    /* rotated pilots: [n_rx][store_step], by source */
    mimosm_complex *spare_store;
    size_t store_step;
    size_t past;     /* usable frames in the store, before the next one */
    uint64_t frames; /* begun */

    /* The current frame and tile. */
    const mimosm_cover *cover;
    mimosm_model *model;
    mimosm_complex los_phasor;
    size_t step;                  /* the widest window, padded */
    mimosm_complex *windows;      /* pilots: [probe][n_rx][step], and one more for the tile */
    mimosm_complex *coefficients; /* the estimate of w: [n_rx][step] */
    void *modes[2];               /* lanes: [n_rx][vector] */
    float *mode_powers;           /* [probe][n_rx][step] */
};

/* The groups to estimate, and what is wanted of their errors. */
typedef struct {
    const uint32_t *elements; /* [group][slot] */
    size_t groups, slots;
    const uint16_t (*pairs)[2]; /* must last */
    size_t n_pairs;
    bool without_residual;
    bool by_antenna; /* the caller can take the receive antennas one by one */
} mimosm_targets;

/* Checks what a caller needs before it can fill mimosm_targets. */
bool mimosm_tracker_check(const mimosm_tracker_config *config, mimosm_error *error);

/* `least_squares` is NULL for LMMSE; otherwise `config` has no models. After a failure too, the
 * tracker must be freed. */
bool mimosm_tracker_init(mimosm_tracker *tracker, const mimosm_tracker_config *config,
                         const mimosm_least_squares_config *least_squares,
                         const mimosm_targets *targets, mimosm_isa_id isa, mimosm_error *error);
void mimosm_tracker_free(mimosm_tracker *tracker);

void mimosm_tracker_report(const mimosm_tracker *tracker, const mimosm_frame_reports *reports,
                           size_t frame);
