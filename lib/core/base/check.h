/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parameter checks. Each returns true if the value is valid, so that they chain with &&. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

/* Reports an invalid argument. Always returns false. */
bool mimosm_fail(mimosm_error *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool mimosm_fail_memory(mimosm_error *error);

bool mimosm_check_given(mimosm_error *error, const char *name, const void *pointer);
bool mimosm_check_int(mimosm_error *error, const char *name, int64_t value, int64_t low,
                      int64_t high);
/* NaN is outside every range. */
bool mimosm_check_real(mimosm_error *error, const char *name, double value, double low,
                       double high);
bool mimosm_check_finite(mimosm_error *error, const char *name, const mimosm_complex_double *values,
                         size_t count);

bool mimosm_check_antennas(mimosm_error *error, const char *name, int count);
bool mimosm_check_hold(mimosm_error *error, int64_t hold);
bool mimosm_check_noise_var(mimosm_error *error, double noise_var);
/* A list of FFT bins, which may be empty. */
bool mimosm_check_bins(mimosm_error *error, const int *subcarriers, size_t count, int fft_size);
