/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Wiener filter of one pattern, in double, in a form that does not depend on the noise.
 *
 * The pilots of one receive antenna have the covariance μ·U·diag(λ)·Uᴴ + N·I. Its modes z = Uᴴy are
 * independent, and z_m = √λ_m·w_m + noise, with w ~ CN(0, μI). A target's channel is G·w plus a
 * residual that no pilot sees. So
 *
 *     ĥ = Σ_m G_m·z_m·μ√λ_m/(μλ_m + N)
 *     E = μ·residual + Σ_m G_m·G_mᴴ·μN/(μλ_m + N)
 *
 * All terms of E are positive, so it keeps its precision in float at any SNR. */
#pragma once

#include "channel/channel_stats_private.h"
#include "estimation/tiling.h"

/* The scatter's correlation over time, frequency and transmit antennas. */
typedef struct {
    const mimosm_channel_stats *stats;
    size_t n_tx;
    mimosm_complex_double *tx_cov; /* tx_corr, with the antennas' shares of the power */
    const double *in_time[MIMOSM_MAX_ANTENNAS]; /* by transmit antenna, and lag in symbols */
    mimosm_complex_double *in_frequency;        /* by lag in bins */
} mimosm_prior;

/* The links' powers and Dopplers are those of receive antenna `row`. */
bool mimosm_prior_init(mimosm_prior *prior, mimosm_pool *pool, const mimosm_pilot_grid *grid,
                       const mimosm_channel_stats *stats, size_t row, const mimosm_tiling *tiling,
                       mimosm_error *error);

/* E[h(a)·conj(h(b))] for a link of unit power from this transmit antenna. */
mimosm_complex_double mimosm_prior_between(const mimosm_prior *prior, size_t antenna,
                                           mimosm_place a, mimosm_place b);

typedef struct {
    const mimosm_prior *prior;
    const mimosm_pattern *pattern;
    size_t rank;                    /* modes that double can resolve */
    double *values;                 /* λ, falling, none below 0 */
    mimosm_complex_double *vectors; /* U, [pilot][mode] */
    mimosm_complex_double *scaled;  /* U/√λ, [pilot][rank] */
    mimosm_complex_double *mixed;   /* tx_cov·conj(pilot), [n_tx][pilot] */
    mimosm_complex_double *cross;   /* scratch of that size */
} mimosm_wiener;

bool mimosm_wiener_init(mimosm_wiener *wiener, mimosm_pool *pool, const mimosm_prior *prior,
                        const mimosm_pattern *pattern, mimosm_error *error);

/* G of one place, as [n_tx][rank]. */
void mimosm_wiener_rows(const mimosm_wiener *wiener, mimosm_place place,
                        mimosm_complex_double *rows);
