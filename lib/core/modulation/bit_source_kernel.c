/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "base/random_lanes.h"
#include "modulation/bit_source.h"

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
