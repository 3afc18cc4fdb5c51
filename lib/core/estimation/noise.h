/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The noise as a level times a shape, and the rotation that separates the receive antennas. */
#pragma once

#include "base/pool.h"

#include <gnuradio/mimosm/core/tracker.h>

typedef struct {
    size_t n_rx;
    double level; /* the mean variance */
    double variances[MIMOSM_MAX_ANTENNAS];
    bool white;
    double log_det;                         /* of the shape, whose diagonal has the mean 1 */
    mimosm_complex_double *root, *whitener; /* the shape to the powers ½ and −½ */
} mimosm_noise_shape;

/* Unknown noise is white, with the level 1. */
bool mimosm_noise_shape_init(mimosm_noise_shape *shape, mimosm_pool *pool,
                             const mimosm_noise *noise, size_t n_rx, mimosm_error *error);

/* T, with T·shape·Tᴴ = I and T·rx_corr·Tᴴ = diag(μ). After it each antenna is on its own. */
typedef struct {
    bool identity; /* then all μ are equal */
    double powers[MIMOSM_MAX_ANTENNAS];
    mimosm_complex_double *forward, *back; /* T and its inverse */
} mimosm_rotation;

bool mimosm_rotation_init(mimosm_rotation *rotation, mimosm_pool *pool,
                          const mimosm_noise_shape *shape, const mimosm_complex_double *rx_corr,
                          mimosm_error *error);

/* Tables in float cannot resolve less. */
static inline double mimosm_noise_floor(double pilot_power) { return 1e-10 * pilot_power; }
