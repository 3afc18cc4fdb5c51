/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes steady tones out of a burst. Between two subcarriers a tone leaks into all of them, so it
 * is subtracted before the FFT. What the estimate's error leaves is about the power of one
 * subcarrier, divided by the symbols of the burst. */
#pragma once

#include "base/fft_plan.h"
#include "base/samples.h"
#include "channel/frequency_shift_private.h"
#include "sync/burst_format_private.h"

typedef struct {
    size_t size; /* of the periodogram, which covers the burst's end; 0 if that is too short */
    size_t side; /* bins on either side of a line that give its floor */
    float least; /* of a spur, against that floor */
    mimosm_rotate_fn *rotate;
    mimosm_condition_fn *condition;
    mimosm_sum_fn *sum;
    fftwf_plan plan;
    mimosm_complex *rotated, *spectrum;
    float *powers;
} mimosm_spurs;

/* For bursts of `length` samples or more. After a failure too, it must be freed. */
bool mimosm_spurs_init(mimosm_spurs *spurs, mimosm_pool *pool, const mimosm_burst_format *format,
                       size_t length, mimosm_isa_id isa, mimosm_error *error);
void mimosm_spurs_free(const mimosm_spurs *spurs);

/* In place, for one antenna. */
void mimosm_remove_spurs(const mimosm_spurs *spurs, mimosm_complex *burst, size_t length);
