/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The likeliest course of a phase, from noisy observations of it: a line plus a random walk. */
#pragma once

#include "base/pool.h"

#include <complex.h>

typedef struct {
    size_t count;
    const double *times;
    double most_rate; /* radians per unit of time */
    /* For each time, a phasor whose magnitude is 1 over the variance of its angle; or 0. */
    double complex *observations;
    size_t *seen; /* the times with an observation; the scratch below follows them */
    double complex *rotated, *steps;
    double *angles, *noises, *means, *variances;
} mimosm_phase_fit;

void mimosm_phase_fit_init(mimosm_phase_fit *fit, mimosm_pool *pool, const double *times,
                           size_t count, double most_rate);

/* Writes the phase at each time, and returns the line's slope. */
double mimosm_fit_phase(const mimosm_phase_fit *fit, double *phases);
