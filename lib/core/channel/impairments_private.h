/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A "tick" is a sample of the receiver's clock, whether it is lost or not. */
#pragma once

#include "base/dispatch.h"
#include "base/sample_line.h"

#include <gnuradio/mimosm/core/impairments.h>

enum { MIMOSM_IMPAIRMENT_RUN = 1024 };

typedef struct {
    uint64_t step, start; /* of the phase, in 2^−64 cycles */
    double skew, walk;    /* the latter in cycles */
    float gain;
} mimosm_front_end;

/* Applies all that follows the interpolation, to `count` samples from `tick` on. `holds` has each
 * one's number of the random phase. */
typedef void mimosm_distort_fn(mimosm_impairments *impairments, size_t antenna, uint64_t tick,
                               const uint32_t *holds, mimosm_complex *samples, size_t count);
DECLARE_KERNEL(mimosm_distort_fn, mimosm_distort);

struct mimosm_impairments {
    mimosm_pool pool;
    mimosm_distort_fn *distort;
    mimosm_impairments_config config; /* without its arrays */
    mimosm_front_end ends[MIMOSM_MAX_ANTENNAS];
    uint64_t first_phases[MIMOSM_MAX_ANTENNAS];
    float q_from_i, q_from_q;
    double most_skew;
    float *taps;
    mimosm_sample_line line;
    uint64_t produced;
    uint32_t holds[MIMOSM_IMPAIRMENT_RUN];
};
