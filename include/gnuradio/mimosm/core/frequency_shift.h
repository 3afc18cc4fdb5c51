/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An oscillator for each antenna, to apply a frequency offset or to take one out. Its phase is a
 * function of the position, so it does not drift. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

typedef struct mimosm_frequency_shift mimosm_frequency_shift;

/* `shifts` are in cycles per sample, −0.5..0.5. */
MIMOSM_API mimosm_frequency_shift *
mimosm_frequency_shift_create(const double *shifts, size_t antennas, mimosm_error *error);
MIMOSM_API void mimosm_frequency_shift_process(mimosm_frequency_shift *shift,
                                               const mimosm_complex *const *in,
                                               mimosm_complex *const *out, size_t samples);
MIMOSM_API void mimosm_frequency_shift_reset(mimosm_frequency_shift *shift);
MIMOSM_API void mimosm_frequency_shift_destroy(mimosm_frequency_shift *shift);

MIMOSM_END_C
