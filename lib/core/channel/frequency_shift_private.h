/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"

#include <math.h>

/* Phases are in 2^−64 cycles, so they wrap by themselves. */
static inline uint64_t mimosm_phase_step(double cycles)
{
    return 2 * (uint64_t)llround(ldexp(cycles, 63));
}

typedef void mimosm_rotate_fn(const mimosm_complex *in, mimosm_complex *out, size_t samples,
                              uint64_t phase, uint64_t step);
DECLARE_KERNEL(mimosm_rotate_fn, mimosm_rotate);
