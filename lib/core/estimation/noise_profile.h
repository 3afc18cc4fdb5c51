/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the noise varies over a frame whose channel was estimated from its first symbols.
 *
 * The estimate has been fitted to that training, so the training's residuals understate the noise,
 * and only the later pilots show the estimate's error. A moving channel adds an error that grows
 * with the square of the estimate's age, and a spur adds to its own subcarriers. So an element has
 * the variance noise·(1 + growth·age² + excess[subcarrier]). Both terms are 0 unless the residuals
 * show them beyond chance. */
#pragma once

#include "frame/pilot_grid_private.h"

typedef struct {
    const mimosm_pilot_grid *grid;
    size_t n_rx;
    size_t early;      /* the pilots of the training */
    size_t row;        /* between the antennas' residuals */
    uint32_t *columns; /* each pilot's subcarrier */
    float *ages;       /* each symbol's, squared, up to 1 */
    float *pilot_ages; /* the same by pilot */
    float *shares;     /* 1 over each subcarrier's pilots in the training, or 0 */
    float *residuals;  /* the input: [n_rx][pilot], as powers */
    float *excess;     /* [n_rx][subcarrier], padded */
    float growth[MIMOSM_MAX_ANTENNAS];
} mimosm_noise_profile;

void mimosm_noise_profile_init(mimosm_noise_profile *profile, mimosm_pool *pool,
                               const mimosm_pilot_grid *grid, size_t n_rx, size_t training);

/* Writes each antenna's noise. Returns false if that is the same for all elements. */
bool mimosm_fit_noise(mimosm_noise_profile *profile, float *noises);

/* Gives all antennas the mean of their profiles. */
void mimosm_share_profile(mimosm_noise_profile *profile);

/* For powers that are each the mean of `terms` squares of noise: the level above which one is not
 * just that, and in `typical` the mean of the others. */
float mimosm_outlier_limit(const float *powers, size_t count, double terms, float *typical);
