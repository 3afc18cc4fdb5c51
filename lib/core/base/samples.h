/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small kernels on runs of samples. */
#pragma once

#include "base/dispatch.h"

/* (x − offset)·gain, with its magnitude held to `limit`. NaN and what is above 1e15 give 0. */
typedef void mimosm_condition_fn(const mimosm_complex *in, mimosm_complex *out, size_t count,
                                 mimosm_complex offset, float gain, float limit);
DECLARE_KERNEL(mimosm_condition_fn, mimosm_condition);

/* Σ x, and Σ |x|² in `energy`. */
typedef mimosm_complex mimosm_sum_fn(const mimosm_complex *in, size_t count, float *energy);
DECLARE_KERNEL(mimosm_sum_fn, mimosm_sum);

/* out[i] = |Σ taps[j]·in[i + j]|². It may read a vector's length beyond that. */
typedef void mimosm_filtered_power_fn(const mimosm_complex *in, const float *taps, size_t n_taps,
                                      float *out, size_t count);
DECLARE_KERNEL(mimosm_filtered_power_fn, mimosm_filtered_power);

/* Σ conj(a)·b. Unlike VOLK's, its rounding does not depend on the addresses. */
typedef mimosm_complex mimosm_correlate_fn(const mimosm_complex *a, const mimosm_complex *b,
                                           size_t count);
DECLARE_KERNEL(mimosm_correlate_fn, mimosm_correlate);

/* sum += factor·in */
typedef void mimosm_add_scaled_fn(const mimosm_complex *in, mimosm_complex factor,
                                  mimosm_complex *sum, size_t count);
DECLARE_KERNEL(mimosm_add_scaled_fn, mimosm_add_scaled);

typedef struct {
    double energy, clipped;
} mimosm_sample_levels;

/* Adds Σ |x|², and the number of samples with a real or imaginary part beyond `limit`. */
typedef void mimosm_add_levels_fn(const mimosm_complex *in, size_t count, float limit,
                                  mimosm_sample_levels *levels);
DECLARE_KERNEL(mimosm_add_levels_fn, mimosm_add_levels);
