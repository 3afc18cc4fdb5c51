/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A list of places in a stream, as runs of neighbours, so that copies go in pieces. */
#pragma once

#include "base/pool.h"

typedef struct {
    uint32_t place; /* of the first item in the stream */
    uint32_t count;
} mimosm_run;

typedef struct {
    const mimosm_run *first, *end;
} mimosm_runs;

/* Empty if memory runs out, which the pool remembers. */
mimosm_runs mimosm_find_runs(mimosm_pool *pool, const uint32_t *places, size_t count);

/* stream[places[i]] = packed[i], and the reverse, for items of `size` bytes. */
void mimosm_scatter(mimosm_runs runs, void *stream, const void *packed, size_t size);
void mimosm_gather(mimosm_runs runs, const void *stream, void *packed, size_t size);
