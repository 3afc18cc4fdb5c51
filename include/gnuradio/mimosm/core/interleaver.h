/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A block interleaver: it writes `rows` rows of `columns` items, and reads them column by column.
 * With the two exchanged it is its own inverse. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

/* Items have `size` bytes. `from` and `to` must not overlap. */
MIMOSM_API void mimosm_interleave(const void *from, void *to, size_t rows, size_t columns,
                                  size_t size, size_t blocks);

MIMOSM_END_C
