/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Maps bits to the codewords of a codebook. It has no state between calls. */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

typedef struct mimosm_mapper mimosm_mapper;

MIMOSM_API mimosm_mapper *mimosm_mapper_create(const mimosm_codebook *codebook,
                                               mimosm_error *error);

/* Reads the lowest bit of each byte, a label's most significant bit first. Writes
 * codewords × slots samples to each of the n_tx arrays. */
MIMOSM_API void mimosm_mapper_process(mimosm_mapper *mapper, const uint8_t *bits,
                                      mimosm_complex *const *tx, size_t codewords);

MIMOSM_API void mimosm_mapper_destroy(mimosm_mapper *mapper);

MIMOSM_END_C
