/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"

/* Phases are in 2^−64 turns, so they wrap by themselves. */
typedef void mimosm_rotate_fn(const mimosm_complex *in, mimosm_complex *out, size_t samples,
                              uint64_t phase, uint64_t step);
DECLARE_KERNEL(mimosm_rotate_fn, mimosm_rotate);
