/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Learns a channel's mean and its Kronecker covariance from the least-squares estimates of many
 * frames. Coluccia 2009, sections 2.2.6 and 3.2.7. The channel must be constant within a frame. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

typedef struct {
    int window;  /* the latest frames that count, from 2; 0 is all */
    bool debias; /* take the pilots' noise out of the covariance */
} mimosm_training;

typedef struct {
    const mimosm_pilot_grid *grid;
    const mimosm_channel_stats *stats; /* for the antennas, and the delay of the line of sight */
    double noise_var;
    mimosm_training training;
} mimosm_stats_estimator_config;

/* In the terms of mimosm_channel_stats_config. It belongs to its estimator. */
typedef struct {
    uint64_t frames; /* that it rests on; below 2, the rest is that of plain Rayleigh fading */
    double gain;     /* the mean power of a link, which a description has as 1 */
    double k_factor;
    const mimosm_complex_double *los, *tx_corr, *rx_corr;
    const double *link_powers;
} mimosm_learned_stats;

typedef struct mimosm_stats_estimator mimosm_stats_estimator;

MIMOSM_API mimosm_stats_estimator *
mimosm_stats_estimator_create(const mimosm_stats_estimator_config *config, mimosm_error *error);

/* Takes frames `first` to `first + frames − 1` of `rx`. One with NaN, infinity or silence in its
 * pilots is left out. */
MIMOSM_API void mimosm_stats_estimator_process(mimosm_stats_estimator *estimator,
                                               const mimosm_complex *const *rx, size_t first,
                                               size_t frames);
/* Works out the statistics of the frames so far. */
MIMOSM_API const mimosm_learned_stats *
mimosm_stats_estimator_get(mimosm_stats_estimator *estimator);

MIMOSM_API bool mimosm_stats_estimator_set_noise_var(mimosm_stats_estimator *estimator,
                                                     double noise_var, mimosm_error *error);
MIMOSM_API void mimosm_stats_estimator_reset(mimosm_stats_estimator *estimator);
MIMOSM_API void mimosm_stats_estimator_destroy(mimosm_stats_estimator *estimator);

MIMOSM_END_C
