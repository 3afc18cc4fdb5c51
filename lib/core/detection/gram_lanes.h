/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/lanes.h"

/* aᴴb, for columns whose entries lie `a_step` and `b_step` apart. */
INLINE vc inner_product(const vc *a, size_t a_step, const vc *b, size_t b_step, size_t n_rx)
{
    vc sum = vc_zero();
    UNROLL
    for (size_t r = 0; r < n_rx; r++)
        sum = vc_add_conj_mul(sum, a[r * a_step], b[r * b_step]);
    return sum;
}

/* The 2×2 block that multiplies (Re, Im) as `x` does, in a matrix of rows of `step`. */
INLINE void store_real_form(vf *to, size_t step, vc x)
{
    to[0] = to[step + 1] = x.re;
    to[1] = -x.im;
    to[step] = x.im;
}
