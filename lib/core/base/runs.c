/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/runs.h"

#include <string.h>

mimosm_runs mimosm_find_runs(mimosm_pool *pool, const uint32_t *places, size_t count)
{
    size_t n_runs = 0;
    for (size_t i = 0; i < count; i++)
        n_runs += i == 0 || places[i] != places[i - 1] + 1;
    mimosm_run *first = mimosm_pool_alloc(pool, n_runs, sizeof *first), *end = first;
    for (size_t i = 0; first && i < count; i++) {
        if (i == 0 || places[i] != places[i - 1] + 1)
            *end++ = (mimosm_run){places[i], 0};
        end[-1].count++;
    }
    return (mimosm_runs){first, end};
}

void mimosm_scatter(mimosm_runs runs, void *stream, const void *packed, size_t size)
{
    const char *from = packed;
    for (const mimosm_run *run = runs.first; run != runs.end; from += run++->count * size)
        memcpy((char *)stream + run->place * size, from, run->count * size);
}

void mimosm_gather(mimosm_runs runs, const void *stream, void *packed, size_t size)
{
    char *to = packed;
    for (const mimosm_run *run = runs.first; run != runs.end; to += run++->count * size)
        memcpy(to, (const char *)stream + run->place * size, run->count * size);
}
