/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tables of one channel model, for every pattern. wiener.h has the equations.
 *
 * A group's channel is a vector of "entries", slot·n_tx + antenna, for each receive antenna. A
 * "batch" is as many groups as there are lanes. */
#pragma once

#include "estimation/noise.h"
#include "estimation/tiling.h"

#include <gnuradio/mimosm/core/estimator.h>

/* What the tables are for. */
typedef struct {
    const mimosm_pilot_grid *grid;
    const mimosm_tiling *tiling;
    size_t n_rx, lanes;
    const uint16_t (*pairs)[2]; /* the entries of E that are wanted */
    size_t n_pairs;
    bool without_residual;
    bool least_squares;
    mimosm_interpolation interpolation; /* for that */
} mimosm_model_task;

/* For least squares, the modes are the pilots themselves and G holds the weights. */
typedef struct {
    size_t rank, padded; /* the latter: pilots, in whole vectors */
    float *values;       /* λ */
    void *analysis;      /* Uᴴ, lanes across modes: [vector][pilot] */
    void *synthesis;     /* G, lanes across groups: [batch][entry][rank] */
    void *residual;      /* the same: [batch][pair] */
    void *mean_modes;    /* of the line of sight, before T: [n_rx][vector] */
    void *mean_phasors;  /* its phase at the targets: [batch][slot] */

    /* What follows from the noise is made when it is needed, and marked with the noise's level. */
    float gains_noise, errors_noise;
    float *inverses; /* 1/(μλ + N): [spectrum][padded] */
    float *gains;    /* μ√λ times that */
    float *spreads;  /* μN times that */
    float log_det;
    void *errors; /* E: [batch][spectrum][pair] */
} mimosm_weights;

typedef struct {
    mimosm_weights *weights;        /* by pattern */
    mimosm_complex_double *rx_corr; /* times the scatter's power */
    mimosm_complex_double *mean;    /* [n_rx][n_tx], or NULL */
    double los_rate, los_slope;     /* cycles per symbol, and per bin */
    double los_start;               /* cycles at frame 0 */

    bool rotated;
    size_t spectra;                        /* n_rx, or 1 if all μ are equal */
    float powers[MIMOSM_MAX_ANTENNAS];     /* μ */
    mimosm_complex *forward, *back;        /* T and its inverse */
    float mean_gains[MIMOSM_MAX_ANTENNAS]; /* each antenna has `mean` times this */
    mimosm_complex *rotated_mean;

    float noise; /* the level in use */
    double running_cost;
    float misfit;
} mimosm_model;

/* `stats` is NULL for least squares. The task's receive antennas are its own from `row` on.
 * `budget` is the bytes left for tables. */
bool mimosm_model_init(mimosm_model *model, mimosm_pool *pool, const mimosm_model_task *task,
                       const mimosm_channel_stats *stats, size_t row, size_t *budget,
                       mimosm_error *error);

void mimosm_model_rotate(mimosm_model *model, const mimosm_model_task *task,
                         const mimosm_rotation *rotation);
