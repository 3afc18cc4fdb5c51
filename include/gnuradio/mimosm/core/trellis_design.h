/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Analysis and design of trellis codes, for Rayleigh fading that is new in every step and known
 * only by an estimate. Li 2006, chapters 3 to 6. All of it is in double. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/trellis_code.h>

MIMOSM_BEGIN_C

/* The independent links, as the weighted decoder sees them. */
typedef struct {
    int n_tx, n_rx;
    const double *powers;     /* [n_rx][n_tx] */
    const double *error_vars; /* the same, of their LMMSE estimates */
    double noise_var;
} mimosm_link_quality;

/* Those of `stats`, which must be flat and uncorrelated Rayleigh fading. */
MIMOSM_API bool mimosm_link_quality_of(const mimosm_channel_stats *stats, const double *error_vars,
                                       double noise_var, mimosm_link_quality *links,
                                       mimosm_error *error);

/* Pilot-symbol-assisted modulation, as in mimosm_pilot_grid_psam. */
typedef struct {
    int spacing, length;
    double pilot_power;
    int slot; /* of the data in its frame, from 0; −1 is the first after the pilots */
} mimosm_psam;

/* The error variance of each link's estimate, and unless `taps` is NULL its Wiener filter as
 * [n_rx][n_tx][length], oldest first, for pilots of 1. `stats` must be uncorrelated Rayleigh, and
 * its doppler over its samp_rate counts per symbol. */
MIMOSM_API bool mimosm_psam_design(const mimosm_channel_stats *stats, const mimosm_psam *psam,
                                   double noise_var, double *error_vars, double *taps,
                                   mimosm_error *error);

/* The probability that one wrong path beats the sent one, and three bounds on it. */
typedef struct {
    double exact;
    double asymptotic; /* above it; PUB1 */
    double chernoff;   /* above it; PUB2 */
    double lower;      /* PLB */
} mimosm_path_error;

/* `distances` is [step][n_tx]: |x − x′|², for the codewords as they are sent. */
MIMOSM_API bool mimosm_trellis_pairwise_error(const double *distances, size_t steps,
                                              const mimosm_link_quality *links,
                                              mimosm_path_error *result, mimosm_error *error);

typedef struct {
    int longest;   /* steps of the longest error event that counts; 0 is all */
    bool chernoff; /* sum that bound, as the thesis does, and not the exact probability */
} mimosm_event_sum;

/* The union bound on the bit error rate of an endless packet. It is infinite where it diverges. */
MIMOSM_API bool mimosm_trellis_union_bound(const mimosm_trellis_code *code,
                                           const mimosm_link_quality *links, mimosm_event_sum sum,
                                           double *bound, mimosm_error *error);

/* The pilots' power over the data's that makes that sum least, for a mean power of 1 over the
 * frame. `psam`'s own pilot_power is not read. With `radiated`, a pilot counts with the power that
 * it has. Otherwise it counts n_tx times, as in the thesis. */
MIMOSM_API bool mimosm_best_pilot_power(const mimosm_trellis_code *code,
                                        const mimosm_channel_stats *stats, const mimosm_psam *psam,
                                        double noise_var, mimosm_event_sum sum, bool radiated,
                                        double *pilot_power, mimosm_error *error);

/* log2 det(I + ĤQĤᴴ/(noise_var + Σ error_vars·diag Q)), a lower bound on the capacity, for each of
 * `count` estimates [n_rx][n_tx]. Q has the trace 1, and is the best one if `allocate`, else
 * I/n_tx. `error_vars` has one per transmit antenna. `covariances` receives each Q, unless it is
 * NULL. */
typedef struct {
    int n_tx, n_rx;
    const double *error_vars;
    double noise_var;
    bool allocate;
} mimosm_capacity_config;

MIMOSM_API bool mimosm_capacity_bound(const mimosm_capacity_config *config,
                                      const mimosm_complex_double *estimates, size_t count,
                                      double *bits, mimosm_complex_double *covariances,
                                      mimosm_error *error);

/* The iterative search. A generator's cost is the sum of the Chernoff bounds of all error events up
 * to some length, for the worst sent path. Those with the least cost at the shortest length go on
 * to the next length, and so on. Catastrophic ones are rejected. */
enum { MIMOSM_MAX_SEARCH_ROUNDS = 12, MIMOSM_MAX_FOUND_CODES = 1024 };

typedef struct {
    int order, states;
    mimosm_link_quality links;
    int fixed_rows;   /* antennas whose generator rows are given; fewer than n_tx */
    const int *fixed; /* [fixed_rows][columns] */
    int longest;      /* event; 0 chooses */
    bool periodic;    /* also take codes that need scrambled data */
    /* If there are more generators, this many are drawn without repeats. */
    uint64_t most_candidates, seed;
} mimosm_code_search_config;

/* It belongs to its search. */
typedef struct {
    uint64_t tried, candidates;
    bool exhaustive;
    uint64_t admissible; /* the branches that leave a state differ, and those that enter one */
    int shortest, rounds;
    double costs[MIMOSM_MAX_SEARCH_ROUNDS];
    uint64_t left[MIMOSM_MAX_SEARCH_ROUNDS];
    int columns, n_found;  /* the first of those left at the end */
    const int *generators; /* [n_found][n_tx][columns] */
} mimosm_code_search_state;

typedef struct mimosm_code_search mimosm_code_search;

MIMOSM_API mimosm_code_search *mimosm_code_search_create(const mimosm_code_search_config *config,
                                                         mimosm_error *error);
/* Tries up to `count` more candidates. */
MIMOSM_API const mimosm_code_search_state *mimosm_code_search_advance(mimosm_code_search *search,
                                                                      uint64_t count);
MIMOSM_API void mimosm_code_search_destroy(mimosm_code_search *search);

MIMOSM_END_C
