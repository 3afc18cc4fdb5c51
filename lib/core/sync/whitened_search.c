/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/whitened_search.h"

#include <string.h>

/* In cells. An interferer that changes spoils one segment, which is less than a field. */
enum { SEGMENT = 8 };

/* Whitening from n samples costs a factor of about 1 − n_rx/n in the SINR. */
static size_t learned_from(size_t n_rx) { return 128 + 8 * n_rx; }

size_t mimosm_whitened_search_history(size_t n_rx)
{
    return learned_from(n_rx) + (size_t)SEGMENT * MIMOSM_CELL;
}

void mimosm_whitened_search_init(mimosm_whitened_search *search, mimosm_pool *pool,
                                 const mimosm_acquisition *acquisition, mimosm_isa_id isa)
{
    const size_t n_rx = acquisition->n_rx;
    search->acquisition = acquisition;
    search->measure = PICK_KERNEL(mimosm_measure_repetition, isa);
    search->learned = learned_from(n_rx);
    mimosm_repetition_init(&search->repetition, pool, acquisition->format, n_rx);
    mimosm_whitener_init(&search->whitener, pool, n_rx, isa);
    mimosm_line_init(&search->segment, pool, n_rx,
                     mimosm_whitened_search_history(n_rx) + acquisition->format->period);
}

static void learn(const mimosm_whitened_search *search, const mimosm_sample_line *line, int64_t end)
{
    const mimosm_sample_line *rows = &search->segment;
    const size_t count = search->learned;
    for (size_t r = 0; r < line->antennas; r++) {
        const mimosm_complex *from = mimosm_line_at(line, r, end - (int64_t)count);
        float energy;
        search->acquisition->condition(
            from, rows->samples + r * rows->capacity, count,
            search->acquisition->sum(from, count, &energy) / (float)count, 1, INFINITY);
    }
    mimosm_whitener_learn(&search->whitener, rows->samples, rows->capacity, count);
}

void mimosm_search_whitened(mimosm_whitened_search *search, const mimosm_sample_line *line,
                            int64_t first_cell, size_t count, const mimosm_repetition *plain)
{
    const mimosm_repetition *own = &search->repetition;
    mimosm_sample_line *rows = &search->segment;
    for (size_t done = 0, cells = 0; done < count; done += cells) {
        const int64_t cell = first_cell + (int64_t)done,
                      within = (int64_t)((uint64_t)cell % SEGMENT);
        cells = SEGMENT - (size_t)within < count - done ? SEGMENT - (size_t)within : count - done;
        learn(search, line, (cell - within + 1) * MIMOSM_CELL + (int64_t)own->period);
        const size_t samples = cells * MIMOSM_CELL + own->period;
        rows->first = cell * MIMOSM_CELL;
        for (size_t r = 0; r < line->antennas; r++)
            memcpy(mimosm_line_at(rows, r, rows->first), mimosm_line_at(line, r, rows->first),
                   samples * sizeof *rows->samples);
        mimosm_whitener_apply(&search->whitener, rows->samples, rows->capacity, samples);
        search->measure(own, rows, rows->first, cells);
        for (size_t i = 0; i < cells; i++) {
            if (own->scores[i] > plain->scores[done + i]) {
                plain->scores[done + i] = own->scores[i];
                plain->phasors[done + i] = own->phasors[i];
            }
        }
    }
}
