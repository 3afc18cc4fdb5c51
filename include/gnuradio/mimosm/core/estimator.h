/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Channel estimation from the pilots of a grid: LMMSE, or least squares with interpolation.
 *
 * A frame whose pilots hold NaN or infinity, or only zeros, gets matrices of 0 and infinite
 * variances. Its neighbours do without its pilots. */
#pragma once

#include <gnuradio/mimosm/core/tracker.h>

MIMOSM_BEGIN_C

typedef enum {
    MIMOSM_INTERPOLATE_LINEAR,  /* in time, then in frequency; constant beyond the last pilot */
    MIMOSM_INTERPOLATE_NEAREST, /* in time and in frequency */
    MIMOSM_INTERPOLATE_MEAN,    /* the window's mean in time, then linear in frequency */
} mimosm_interpolation;

typedef struct {
    const mimosm_pilot_grid *grid;
    int n_rx;
    double noise_var; /* only for the variances, which leave out the interpolation's own error */
    mimosm_interpolation interpolation;
    int window; /* as in mimosm_tracker_config */
} mimosm_least_squares_config;

/* Each has an item per data element, or per element with `keep_pilots`. All but rx may be NULL. */
typedef struct {
    mimosm_complex *const *rx;
    mimosm_complex *csi; /* H[rx][tx] */
    float *variances;    /* of each entry's error */
} mimosm_estimates;

typedef struct mimosm_estimator mimosm_estimator;

MIMOSM_API mimosm_estimator *mimosm_lmmse_estimator_create(const mimosm_tracker_config *config,
                                                           bool keep_pilots, mimosm_error *error);
MIMOSM_API mimosm_estimator *mimosm_ls_estimator_create(const mimosm_least_squares_config *config,
                                                        bool keep_pilots, mimosm_error *error);

/* For the setters and `reset`. */
MIMOSM_API mimosm_tracker *mimosm_estimator_tracker(mimosm_estimator *estimator);

/* `rx` holds `ahead` more frames after the `frames` to estimate. If that is less than the
 * tracker's lookahead, the last frames use shorter windows. `reports` may be NULL. */
MIMOSM_API void mimosm_estimator_process(mimosm_estimator *estimator,
                                         const mimosm_complex *const *rx,
                                         const mimosm_estimates *output,
                                         const mimosm_frame_reports *reports, size_t frames,
                                         size_t ahead);
MIMOSM_API void mimosm_estimator_destroy(mimosm_estimator *estimator);

MIMOSM_END_C
