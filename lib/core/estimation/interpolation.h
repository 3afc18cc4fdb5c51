/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Least squares with interpolation, as weights on the pilots of one pattern.
 *
 * A "sounding" is one antenna's least-squares value at one place. A pilot of a single antenna
 * gives one. Pilots that antennas share are solved in the shortest orthogonal sets, along time
 * where that works and otherwise along frequency. */
#pragma once

#include "estimation/tiling.h"

#include <gnuradio/mimosm/core/estimator.h>

typedef struct mimosm_sounding {
    double symbol, bin;
    size_t count;                   /* pilots in its set */
    const uint32_t *pilots;         /* their numbers */
    mimosm_complex_double *weights; /* on them */
    struct mimosm_sounding *next;
} mimosm_sounding;

typedef struct {
    const mimosm_pattern *pattern;
    size_t n_tx;
    mimosm_interpolation method;
    mimosm_sounding *soundings[MIMOSM_MAX_ANTENNAS]; /* a list for each */
} mimosm_interpolator;

bool mimosm_interpolator_init(mimosm_interpolator *interpolator, mimosm_pool *pool,
                              const mimosm_pattern *pattern, size_t n_tx,
                              mimosm_interpolation method, mimosm_error *error);

/* The weights for one place, as [n_tx][pilot]. */
void mimosm_interpolator_rows(const mimosm_interpolator *interpolator, mimosm_place place,
                              mimosm_complex_double *rows);
