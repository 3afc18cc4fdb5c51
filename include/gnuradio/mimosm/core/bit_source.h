/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Uniform random bits, one per byte, that depend only on the seed and the position. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

typedef struct mimosm_bit_source mimosm_bit_source;

MIMOSM_API mimosm_bit_source *mimosm_bit_source_create(uint64_t seed, mimosm_error *error);
MIMOSM_API void mimosm_bit_source_process(mimosm_bit_source *source, uint8_t *bits, size_t count);
MIMOSM_API void mimosm_bit_source_reset(mimosm_bit_source *source);
/* The same, with the random values of another seed. */
MIMOSM_API void mimosm_bit_source_reseed(mimosm_bit_source *source, uint64_t seed);
MIMOSM_API void mimosm_bit_source_destroy(mimosm_bit_source *source);

MIMOSM_END_C
