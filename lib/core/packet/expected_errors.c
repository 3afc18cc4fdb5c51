/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/mimosm/core/header_symbols.h>

#include <math.h>

double mimosm_expected_errors(const float *soft, size_t count)
{
    const float certain = 20; /* a soft bit above this errs less than once in 10^8 */
    double errors = 0;
    for (size_t i = 0; i < count; i++)
        errors += fabsf(soft[i]) > certain ? 0 : 1 / (1 + expf(fabsf(soft[i])));
    return errors;
}
