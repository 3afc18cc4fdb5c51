/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the matrix of each lane. */
#pragma once

#include "base/csi_input.h"
#include "base/lanes_io.h"

/* Lane i is channel use `first_use + i·stride`. Returns the first lane's item, and in `offsets`
 * how many items later each lane is. Unused lanes repeat the last one. */
INLINE uint64_t items_of_lanes(uint32_t hold, uint64_t first_use, unsigned stride, unsigned count,
                               vu *offsets)
{
    const uint64_t item = mimosm_item_of_use(hold, first_use);
    const vf later = vf_min(vf_from_int((vi)vu_iota()), vf_set((float)(count - 1))) * (float)stride;
    if (hold == 1) {
        *offsets = (vu)vi_truncate(later);
    } else if (hold == 0) {
        *offsets = vu_set(0);
    } else {
        /* A hold longer than the batch has at most one boundary in it, so it can be shortened
         * to keep the quotient exact in float. */
        const uint32_t longest = LANES * stride;
        const uint32_t left = (uint32_t)((item + 1) * hold - first_use);
        const float period = (float)(hold < longest ? hold : longest);
        const float past = period - (float)(left < longest ? left : longest);
        *offsets = (vu)vi_truncate((later + (past + 0.5F)) / period);
    }
    return item;
}

/* True if all lanes share one item and did so in the last batch too; `shared` remembers it. */
INLINE bool same_item_again(uint64_t item, vu offsets, uint64_t *shared)
{
    const uint64_t before = *shared;
    *shared = offsets[LANES - 1] == 0 ? item : MIMOSM_NO_ITEM;
    return *shared == before && before != MIMOSM_NO_ITEM;
}

/* Loads into `h` the matrices of uses `use`, `use + stride`, … of this call. Returns false if `h`
 * holds them already, so that what was derived from them can be kept too. */
INLINE bool load_csi(const mimosm_csi_input *input, const mimosm_complex *csi, size_t use,
                     unsigned stride, unsigned count, size_t entries, uint64_t *shared, vc *h)
{
    if (input->hold == 1) {
        load_rows((const float *)(csi + use * entries), 2 * entries, 2 * entries * stride, count,
                  (vf *)h);
        return true;
    }
    vu offsets;
    const uint64_t first = items_of_lanes(input->hold, input->clock + use, stride, count, &offsets);
    if (same_item_again(first, offsets, shared))
        return false;
    const float *rows[LANES];
    for (unsigned lane = 0; lane < LANES; lane++) {
        const uint64_t item = first + offsets[lane];
        rows[lane] = (const float *)(item < input->taken ? input->held
                                                         : csi + (item - input->taken) * entries);
    }
    gather_rows(rows, 2 * entries, (vf *)h);
    return true;
}

/* For a kernel that keeps nothing from one batch to the next. */
INLINE void load_new_csi(const mimosm_csi_input *input, const mimosm_complex *csi, size_t use,
                         unsigned count, size_t entries, vc *h)
{
    uint64_t shared = MIMOSM_NO_ITEM;
    load_csi(input, csi, use, 1, count, entries, &shared, h);
}
