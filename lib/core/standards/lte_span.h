/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A cleaned copy of the samples around a subframe 0, from which decoded cells are subtracted. */
#pragma once

#include "base/sample_line.h"
#include "standards/lte_frame.h"

#include <fftw3.h>

enum {
    LTE_SPAN_MARGIN = 128, /* around the subframes, for the moves of their timing */
    LTE_SPAN = 2 * (LTE_SUBFRAME + LTE_SPAN_MARGIN), /* it holds all that overlap the first */
};

typedef struct {
    const lte_front *front;
    lte_rows samples;
    int64_t first; /* the place of their first one in the stream */
    fftwf_plan forward, backward;
    mimosm_complex *spectrum;
} lte_span;

/* After a failure too, it must be freed. */
bool mimosm_lte_span_init(lte_span *span, mimosm_pool *pool, const lte_front *front,
                          mimosm_error *error);
void mimosm_lte_span_free(const lte_span *span);

/* For a subframe that begins at `start`. It leaves out DC, what is not finite, and with `notch` the
 * spurs. What the line does not hold is 0. */
void mimosm_lte_span_fill(lte_span *span, const mimosm_sample_line *line, double start, bool notch);
