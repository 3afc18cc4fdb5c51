/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The second stage of burst detection: timing and frequency, from the known training. */
#pragma once

#include "base/sample_line.h"
#include "base/samples.h"
#include "channel/frequency_shift_private.h"
#include "sync/burst_format_private.h"

#include <gnuradio/mimosm/core/burst_detector.h>

#include <complex.h> /* before FFTW, which then uses its type */
#include <fftw3.h>

typedef struct {
    const mimosm_burst_format *format;
    size_t n_rx;
    double max_offset;
    mimosm_rotate_fn *rotate;
    mimosm_condition_fn *condition;
    mimosm_sum_fn *sum;
    fftwf_plan forward, backward;
    mimosm_complex *in, *out; /* of the transforms */
    mimosm_complex *training; /* one antenna's, turned back */
    mimosm_complex *spectra;  /* [n_rx][field][bin], twice in a row so that shifts need no wrap */
    float *own, *profile, *best; /* power by delay */
} mimosm_acquisition;

/* After a failure too, it must be freed. */
bool mimosm_acquisition_init(mimosm_acquisition *state, mimosm_pool *pool,
                             const mimosm_burst_detector_config *config, mimosm_isa_id isa,
                             mimosm_error *error);
void mimosm_acquisition_free(const mimosm_acquisition *state);

/* For training that begins near `near`, and whose phase grows by that of `turn` in a period. It
 * reads up to a period on either side of that. Fills only the quality if that is below `least`. */
mimosm_burst mimosm_acquire(const mimosm_acquisition *state, const mimosm_sample_line *line,
                            int64_t near, mimosm_complex turn, double least);
