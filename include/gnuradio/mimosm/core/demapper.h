/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bits or soft bits from each antenna's symbols with unit gain, and their noise variances. A symbol
 * with an infinite variance counts for nothing. */
#pragma once

#include <gnuradio/mimosm/core/detector.h>

MIMOSM_BEGIN_C

typedef struct mimosm_demapper mimosm_demapper;

MIMOSM_API mimosm_demapper *mimosm_demapper_create(const mimosm_codebook *codebook,
                                                   const mimosm_decisions *output,
                                                   mimosm_error *error);
MIMOSM_API void mimosm_demapper_process(mimosm_demapper *demapper,
                                        const mimosm_complex *const *symbols,
                                        const float *const *variances, void *output,
                                        size_t codewords);
MIMOSM_API void mimosm_demapper_destroy(mimosm_demapper *demapper);

MIMOSM_END_C
