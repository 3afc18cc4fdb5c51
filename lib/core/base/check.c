/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"

#include <complex.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

bool mimosm_fail(mimosm_error *error, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        error->status = MIMOSM_INVALID_ARGUMENT;
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return false;
}

bool mimosm_fail_memory(mimosm_error *error)
{
    if (error)
        *error = (mimosm_error){MIMOSM_OUT_OF_MEMORY, "out of memory"};
    return false;
}

bool mimosm_check_given(mimosm_error *error, const char *name, const void *pointer)
{
    return pointer || mimosm_fail(error, "%s is missing", name);
}

bool mimosm_check_int(mimosm_error *error, const char *name, int64_t value, int64_t low,
                      int64_t high)
{
    return (value >= low && value <= high) ||
           mimosm_fail(error, "%s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, name, low,
                       high, value);
}

bool mimosm_check_real(mimosm_error *error, const char *name, double value, double low, double high)
{
    return (value >= low && value <= high) ||
           mimosm_fail(error, "%s must be from %g to %g, not %g", name, low, high, value);
}

bool mimosm_check_finite(mimosm_error *error, const char *name, const mimosm_complex_double *values,
                         size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(creal(values[i])) || !isfinite(cimag(values[i])))
            return mimosm_fail(error, "%s must be finite, but entry %zu is NaN or infinite", name,
                               i);
    return true;
}

bool mimosm_check_antennas(mimosm_error *error, const char *name, int count)
{
    return mimosm_check_int(error, name, count, 1, MIMOSM_MAX_ANTENNAS);
}

bool mimosm_check_hold(mimosm_error *error, int64_t hold)
{
    return mimosm_check_int(error, "hold", hold, 0, MIMOSM_MAX_HOLD);
}

bool mimosm_check_noise_var(mimosm_error *error, double noise_var)
{
    return mimosm_check_real(error, "noise_var", noise_var, 0, 1e30);
}

bool mimosm_check_bins(mimosm_error *error, const int *subcarriers, size_t count, int fft_size)
{
    if (!mimosm_check_int(error, "the number of subcarriers (at most fft_size)", (int64_t)count, 0,
                          fft_size) ||
        (count && !mimosm_check_given(error, "subcarriers", subcarriers)))
        return false;
    for (size_t k = 0; k < count; k++)
        if (!mimosm_check_int(error, "subcarriers", subcarriers[k], -fft_size / 2, fft_size - 1))
            return false;
    return true;
}
