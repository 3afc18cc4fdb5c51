/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The recent past of a stream, for objects whose output does not keep step with their input. */
#pragma once

#include "base/pool.h"

typedef struct {
    size_t antennas, capacity;
    mimosm_complex *samples; /* [antenna][capacity] */
    int64_t first, end;      /* the positions that it holds */
} mimosm_sample_line;

void mimosm_line_init(mimosm_sample_line *line, mimosm_pool *pool, size_t antennas,
                      size_t capacity);
/* Leaves `zeros` zeros before position 0. */
void mimosm_line_reset(mimosm_sample_line *line, size_t zeros);

/* Returns how many of `count` samples fit at the end, if those before `needed` may go. */
size_t mimosm_line_room(mimosm_sample_line *line, int64_t needed, size_t count);

static inline mimosm_complex *mimosm_line_at(const mimosm_sample_line *line, size_t antenna,
                                             int64_t position)
{
    return line->samples + antenna * line->capacity + (position - line->first);
}
