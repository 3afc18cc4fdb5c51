/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/pool.h"

#include <gnuradio/mimosm/core/channel_stats.h>

/* A fractional delay takes this many taps, of which FILTER_LEAD come before its whole part. */
enum { MIMOSM_FILTER_TAPS = 32, MIMOSM_FILTER_LEAD = MIMOSM_FILTER_TAPS / 2 - 1 };

enum { MIMOSM_MAX_SPEEDS = 17 };

/* One path's delay, latency included. */
typedef struct {
    unsigned first;  /* delay of taps[0], samples */
    unsigned n_taps; /* 1 for a whole delay */
    float taps[MIMOSM_FILTER_TAPS];
} mimosm_delay_filter;

/* A profile's scattered paths, and the line of sight that it brings. */
typedef struct {
    const char *name;
    size_t count;
    double delays[MIMOSM_MAX_PATHS]; /* seconds */
    double powers[MIMOSM_MAX_PATHS]; /* sum to 1 */
    double k_factor, los_doppler;
    size_t los_path;
} mimosm_paths;

struct mimosm_channel_stats {
    mimosm_pool pool;
    mimosm_channel_stats_values values;
    mimosm_paths scatter;
    size_t los_path;
    double total_powers[MIMOSM_MAX_PATHS];   /* line of sight included */
    const mimosm_complex *tx_root, *rx_root; /* NULL without correlation */
    mimosm_delay_filter filters[MIMOSM_MAX_PATHS];

    const float *link_gains; /* roots of link_powers; NULL if all are 1 */
    size_t n_speeds;
    double speeds[MIMOSM_MAX_SPEEDS]; /* 1, then the other values of link_dopplers */
    /* The powers are a product of one per antenna, and all receive antennas have the same Dopplers.
     * The covariance then still is a Kronecker product. */
    bool separable;

    const struct mimosm_rays *rays; /* of a CDL channel, in place of Gaussian scatter; or NULL */
};

/* Fills the fields about links, after the correlations. */
bool mimosm_set_links(mimosm_channel_stats *stats, const mimosm_channel_details *details,
                      mimosm_error *error);
/* For what cannot take link_powers and link_dopplers into account. */
bool mimosm_check_equal_links(mimosm_error *error, const mimosm_channel_stats *stats);
/* The mean of link_powers over one receive antenna's links. */
double mimosm_row_power(const mimosm_channel_stats *stats, size_t row);

/* Writes the n×n matrix. `end` is "tx_corr" or "rx_corr". */
bool mimosm_correlation_matrix(const mimosm_correlation *correlation, const char *end, size_t n,
                               mimosm_complex_double *matrix, mimosm_error *error);

/* Sets `root` to the Hermitian square root, or to NULL for the identity. Fails unless the matrix
 * is positive semi-definite. */
bool mimosm_correlation_root(mimosm_pool *pool, const mimosm_complex_double *matrix,
                             const char *end, size_t n, const mimosm_complex **root,
                             mimosm_error *error);

bool mimosm_profile_paths(const mimosm_profile *profile, mimosm_paths *paths, mimosm_error *error);

/* Designs a filter per path, and finds the least common delay that makes them all causal. */
bool mimosm_delay_filters(const mimosm_paths *paths, double samp_rate, mimosm_delay_filter *filters,
                          int *latency, mimosm_error *error);
