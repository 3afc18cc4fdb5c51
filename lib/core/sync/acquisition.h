/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The second stage of burst detection: timing and frequency, from the known training. */
#pragma once

#include "base/sample_line.h"
#include "base/samples.h"
#include "channel/frequency_shift_private.h"
#include "sync/burst_format_private.h"
#include "sync/whitener.h"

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
    mimosm_whitener whitener;
    fftwf_plan forward, backward;
    mimosm_complex *in, *out; /* of the transforms */
    mimosm_complex *training; /* [n_rx][sample], derotated */
    mimosm_complex *spectra;  /* [n_rx][field][bin], twice in a row so that shifts need no wrap */
    float *own, *profile, *best; /* power by delay */
} mimosm_acquisition;

/* After a failure too, it must be freed. */
bool mimosm_acquisition_init(mimosm_acquisition *state, mimosm_pool *pool,
                             const mimosm_burst_detector_config *config, mimosm_isa_id isa,
                             mimosm_error *error);
void mimosm_acquisition_free(const mimosm_acquisition *state);

/* A peak of the repetition. */
typedef struct {
    int64_t near;          /* about where the training begins */
    mimosm_complex phasor; /* its phase grows by that of this in a period */
    bool whiten;           /* it is to be matched on whitened antennas */
} mimosm_candidate;

/* It reads up to a period on either side of the training. Fills only the quality if that is below
 * `least`. The frequency offset is coarse. */
mimosm_burst mimosm_acquire(const mimosm_acquisition *state, const mimosm_sample_line *line,
                            mimosm_candidate candidate, double least);

/* The frequency offset that fits best, among all that max_offset could allow. */
double mimosm_likeliest_offset(const mimosm_acquisition *state, const mimosm_sample_line *line,
                               int64_t near, mimosm_complex phasor);

/* Corrects the offset of a burst that has been cut out, and begins at `first`. */
double mimosm_refine_offset(const mimosm_acquisition *state, const mimosm_complex *const *burst,
                            size_t first, double offset, bool whiten);

/* How many independent antennas would average the noise as these do: from 1 to n_rx. */
double mimosm_independent_antennas(const mimosm_acquisition *state, const mimosm_sample_line *line,
                                   int64_t near);

/* The quality that noise all but never reaches, with so many independent antennas. */
double mimosm_noise_quality(const mimosm_burst_format *format, double antennas);
