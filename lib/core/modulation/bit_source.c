/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "modulation/bit_source.h"

#include <string.h>

struct mimosm_bit_source {
    mimosm_pool pool;
    mimosm_draw_bits_fn *draw;
    uint64_t seed;
    uint64_t position;             /* bits given out so far */
    uint8_t page[MIMOSM_BIT_PAGE]; /* the one that position is in */
};

mimosm_bit_source *mimosm_bit_source_create(uint64_t seed, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_bit_source *source = mimosm_object_create(sizeof *source, error);
    if (source) {
        source->draw = PICK_KERNEL(mimosm_draw_bits, isa);
        source->seed = seed;
    }
    return source;
}

void mimosm_bit_source_process(mimosm_bit_source *source, uint8_t *bits, size_t count)
{
    while (count) {
        const size_t used = source->position % MIMOSM_BIT_PAGE;
        const size_t step = count < MIMOSM_BIT_PAGE - used ? count : MIMOSM_BIT_PAGE - used;
        if (used == 0)
            source->draw(source->seed, source->position / MIMOSM_BIT_PAGE, source->page);
        memcpy(bits, source->page + used, step);
        source->position += step;
        bits += step;
        count -= step;
    }
}

void mimosm_bit_source_reset(mimosm_bit_source *source) { source->position = 0; }

void mimosm_bit_source_destroy(mimosm_bit_source *source) { mimosm_object_destroy(source); }
