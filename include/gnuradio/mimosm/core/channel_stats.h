/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a fading channel is like. The links have a mean power of 1, and for the scatter of equal
 * links E[H[a,i]·conj(H[b,j])] = rx_corr[a,b]·tx_corr[i,j]. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_MAX_PATHS = 128,
    MIMOSM_MAX_DELAY = 65536, /* samples */
};

/* A uniform linear array. Element i sees a ray from angle θ with phase −2π·i·spacing·sin θ. */
typedef struct {
    double spacing;    /* wavelengths, 0.001..100 */
    double angle;      /* mean, degrees from broadside */
    double spread;     /* rms, degrees */
    const char *shape; /* "laplacian" (or NULL), "gaussian", "uniform" */
} mimosm_linear_array;

typedef enum {
    MIMOSM_CORRELATION_COEFFICIENT,
    MIMOSM_CORRELATION_MATRIX,
    MIMOSM_CORRELATION_NAME,
    MIMOSM_CORRELATION_ARRAY,
} mimosm_correlation_kind;

/* The correlation at one end; `kind` says which field counts. All zeros is no correlation. */
typedef struct {
    mimosm_correlation_kind kind;
    mimosm_complex_double coefficient;   /* r^(j−i) above the diagonal */
    const mimosm_complex_double *matrix; /* semi-definite, with unit diagonal */
    size_t order;                        /* rows of the matrix */
    const char *name;                    /* 3GPP "low", "medium", "high" */
    mimosm_linear_array array;
} mimosm_correlation;

/* A power delay profile, by name or by its paths. All zeros is flat fading. */
typedef struct {
    const char *name;        /* see mimosm_profile_name; NULL for paths */
    double delay_spread;     /* seconds, TDL and bessel only; 0 is 100 ns */
    size_t n_paths;          /* up to MIMOSM_MAX_PATHS */
    const double *delays;    /* seconds */
    const double *powers_db; /* relative to each other */
} mimosm_profile;

typedef struct {
    int n_tx, n_rx; /* 1..64 */
    mimosm_correlation tx_corr, rx_corr;
    /* Line-of-sight power over all scattered power, linear. The line of sight joins the earliest
     * path, or the middle one of bessel. TDL-D and TDL-E have their own factor, which a value above
     * 0 replaces. */
    double k_factor;
    double doppler; /* Hz; 0 is block fading */
    mimosm_profile profile;
    double samp_rate;                 /* Hz */
    const mimosm_complex_double *los; /* [n_rx][n_tx], any scale; NULL is ones */
    /* The line of sight's shift over `doppler`, −1..1. NULL is 0, or 0.7 for TDL-D and TDL-E. */
    const double *los_doppler;
} mimosm_channel_stats_config;

/* How paths and links differ from the plain model. All zeros is not at all. */
typedef struct {
    /* The scatter of paths m and n has the correlation path_corr^|m−n|, −1..1. The mean power then
     * varies with the frequency. */
    double path_corr;
    /* [n_rx][n_tx], at any scale. They weight the scatter, and a line of sight that is not given.
     */
    const double *link_powers;
    /* [n_rx][n_tx], over `doppler`, 1e-6..1. Links that differ in it must be uncorrelated. */
    const double *link_dopplers;
} mimosm_channel_details;

/* The description with every name resolved. It belongs to its mimosm_channel_stats. */
typedef struct {
    int n_tx, n_rx;
    const mimosm_complex_double *tx_corr, *rx_corr; /* square, row by row */
    const mimosm_complex_double *los;               /* with unit mean power */
    double k_factor, doppler, los_doppler, samp_rate;
    const char *profile; /* in lower case, or "custom" */
    size_t n_paths;
    const double *delays; /* seconds */
    const double *powers; /* sum to 1, line of sight included */
    int latency;          /* samples added to every delay */
    double path_corr;
    const double *link_powers; /* with the mean 1 */
    const double *link_dopplers;
} mimosm_channel_stats_values;

typedef struct mimosm_channel_stats mimosm_channel_stats;

MIMOSM_API mimosm_channel_stats *
mimosm_channel_stats_create(const mimosm_channel_stats_config *config, mimosm_error *error);
MIMOSM_API mimosm_channel_stats *
mimosm_channel_stats_create_detailed(const mimosm_channel_stats_config *config,
                                     const mimosm_channel_details *details, mimosm_error *error);
/* The same, with path_corr as the only detail. */
MIMOSM_API mimosm_channel_stats *
mimosm_channel_stats_create_correlated(const mimosm_channel_stats_config *config, double path_corr,
                                       mimosm_error *error);
MIMOSM_API const mimosm_channel_stats_values *
mimosm_channel_stats_get(const mimosm_channel_stats *stats);
MIMOSM_API void mimosm_channel_stats_destroy(mimosm_channel_stats *stats);

/* The names of the delay profiles; NULL after the last. */
MIMOSM_API const char *mimosm_profile_name(unsigned index);

MIMOSM_END_C
