/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

/* The most significant bit comes first. `pack` reads bit number `place` of each byte. */
MIMOSM_API void mimosm_unpack_bits(const uint8_t *bytes, size_t count, uint8_t *bits);
MIMOSM_API void mimosm_pack_bits(const uint8_t *bits, unsigned place, size_t count, uint8_t *bytes);
/* The largest byte; one above 1 is no bit. */
MIMOSM_API uint8_t mimosm_largest_byte(const uint8_t *bytes, size_t count);

MIMOSM_END_C
