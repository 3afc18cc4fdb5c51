/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/bit_source.h>

/* One counter gives 128 bits; a page is the bits of MIMOSM_MAX_LANES counters. */
enum { MIMOSM_BIT_PAGE = 128 * MIMOSM_MAX_LANES };

typedef void mimosm_draw_bits_fn(uint64_t seed, uint64_t page, uint8_t *bits);
DECLARE_KERNEL(mimosm_draw_bits_fn, mimosm_draw_bits);
