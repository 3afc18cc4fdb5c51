/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/sample_line.h"

#include <string.h>

void mimosm_line_init(mimosm_sample_line *line, mimosm_pool *pool, size_t antennas, size_t capacity)
{
    *line = (mimosm_sample_line){
        antennas, capacity, mimosm_pool_alloc(pool, antennas * capacity, sizeof *line->samples), 0,
        0};
}

void mimosm_line_reset(mimosm_sample_line *line, size_t zeros)
{
    line->first = -(int64_t)zeros;
    line->end = 0;
    for (size_t a = 0; a < line->antennas; a++)
        memset(mimosm_line_at(line, a, line->first), 0, zeros * sizeof *line->samples);
}

size_t mimosm_line_room(mimosm_sample_line *line, int64_t needed, size_t count)
{
    needed = needed < line->end ? needed : line->end;
    if (line->first + (int64_t)line->capacity == line->end && needed > line->first) {
        for (size_t a = 0; a < line->antennas; a++)
            memmove(mimosm_line_at(line, a, line->first), mimosm_line_at(line, a, needed),
                    (size_t)(line->end - needed) * sizeof *line->samples);
        line->first = needed;
    }
    const size_t room = line->capacity - (size_t)(line->end - line->first);
    return count < room ? count : room;
}
