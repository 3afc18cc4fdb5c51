/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/dispatch.h"
#include "base/lanes_io.h"
#include "base/pool.h"
#include "base/random_lanes.h"

#include <gnuradio/mimosm/core/bit_source.h>

/* One counter gives 128 bits; a page is the bits of MIMOSM_MAX_LANES counters. */
enum { MIMOSM_BIT_PAGE = 128 * MIMOSM_MAX_LANES };

typedef void mimosm_draw_bits_fn(uint64_t seed, uint64_t page, uint8_t *bits);
DECLARE_KERNEL(mimosm_draw_bits_fn, mimosm_draw_bits);

/* The page is laid out as [word][shift][counter][byte], which needs no shuffle and is the same
 * for every lane count. */
void KERNEL(mimosm_draw_bits)(uint64_t seed, uint64_t page, uint8_t *bits)
{
    for (size_t first = 0; first < MIMOSM_MAX_LANES; first += LANES) {
        vu words[4];
        random_words(seed, RANDOM_BITS, 0,
                     positions_from(page * MIMOSM_MAX_LANES + first, vu_iota()), words);
        for (size_t word = 0; word < 4; word++)
            for (unsigned shift = 0; shift < 8; shift++)
                vf_store(bits + (word * 8 + shift) * MIMOSM_LANE_BYTES + 4 * first,
                         (vf)(words[word] >> shift & 0x01010101U));
    }
}

#if COMPILED_ONCE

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

void mimosm_bit_source_reseed(mimosm_bit_source *source, uint64_t seed)
{
    source->seed = seed;
    mimosm_bit_source_reset(source);
}

void mimosm_bit_source_destroy(mimosm_bit_source *source) { mimosm_object_destroy(source); }

#endif
