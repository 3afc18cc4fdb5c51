/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "frame/pilot_grid_private.h"

#include <gnuradio/mimosm/core/burst_format.h>

enum { MIMOSM_PULSE_SPAN = 12 }; /* symbols */

/* Lengths are in samples. */
struct mimosm_burst_format {
    mimosm_pool pool;
    mimosm_burst_format_values values;
    mimosm_pilot_grid *grid;
    size_t n_tx, period, guard, repeats, field;
    size_t lead;   /* before the training */
    size_t window; /* that holds the channel's paths */
    size_t centre; /* the delay at which the detector puts their middle */
    bool in_turn;
    double rolloff;
    double steady_pilot_power; /* the largest, if the pilots are the same in each symbol; or 0 */
    double *times;             /* of each symbol */
    mimosm_complex *spectra;   /* that a period is matched with: [field][antenna][bin] */
    double bins;               /* how many of those count, for the statistics of noise */
    struct adaptive_layout *adaptive; /* NULL in the other formats */
};

/* It accepts NULL. */
void mimosm_adaptive_layout_free(const struct adaptive_layout *layout);

/* The root-raised-cosine pulse of unit energy, at a time in symbols. */
double mimosm_pulse(double time, double rolloff);
