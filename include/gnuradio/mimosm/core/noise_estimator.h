/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures each antenna's noise by what the channel leaves of a frame's pilots, and scales that
 * antenna's samples and channel to a noise of 1. Distortion and the estimate's error count as
 * noise. Pilots that are not finite are left out, and an antenna without any is set to 0. */
#pragma once

#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

/* The first two have an item per data element, or per element with `keep_pilots`. */
typedef struct {
    mimosm_complex *const *rx;
    mimosm_complex *csi; /* may be NULL */
    float *snr_db;       /* per frame, the antennas' mean; may be NULL */
    /* By element, with a training: what age and spurs leave of its SNR, up to 1. May be NULL. */
    float *weights;
} mimosm_scaled;

typedef struct mimosm_noise_estimator mimosm_noise_estimator;

MIMOSM_API mimosm_noise_estimator *mimosm_noise_estimator_create(const mimosm_pilot_grid *grid,
                                                                 int n_rx, bool keep_pilots,
                                                                 mimosm_error *error);
/* From now on, all antennas are also scaled alike to a mean power of 1, noise included. Their noise
 * is then equal, but not 1, which suits a receiver that measures it and expects that power. */
MIMOSM_API void mimosm_noise_estimator_use_unit_power(mimosm_noise_estimator *estimator);
/* Says that the csi was estimated from the first `symbols` of each frame, which hold only pilots.
 * The noise then includes that estimate's error, and each element is scaled by its own: more where
 * the estimate has aged in a moving channel, and on a subcarrier with a spur. With `keep_pilots`
 * the antennas share that course, which keeps an interferer's direction. Call it at most once. */
MIMOSM_API bool mimosm_noise_estimator_use_training(mimosm_noise_estimator *estimator, int symbols,
                                                    mimosm_error *error);
/* `rx` and `csi` cover every element. */
MIMOSM_API void mimosm_noise_estimator_process(mimosm_noise_estimator *estimator,
                                               const mimosm_complex *const *rx,
                                               const mimosm_complex *csi,
                                               const mimosm_scaled *output, size_t frames);
MIMOSM_API void mimosm_noise_estimator_destroy(mimosm_noise_estimator *estimator);

MIMOSM_END_C
