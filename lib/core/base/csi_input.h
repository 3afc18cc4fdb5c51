/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The reading end of a csi stream. A matrix is taken from the stream at the first channel use
 * that it covers, and kept for the others, so a call may end anywhere. */
#pragma once

#include "base/pool.h"

typedef struct {
    uint32_t hold;        /* uses per matrix; 0 is for ever */
    size_t entries;       /* of one matrix */
    uint64_t clock;       /* channel uses before this call */
    uint64_t taken;       /* matrices before this call */
    mimosm_complex *held; /* the last matrix taken */
} mimosm_csi_input;

/* Stands for "no matrix" where a matrix number is remembered. */
#define MIMOSM_NO_ITEM UINT64_MAX

static inline uint64_t mimosm_item_of_use(uint32_t hold, uint64_t use)
{
    return hold == 1 ? use : hold ? use / hold : 0;
}

/* Channel uses from `use` to the start of a hold: 0 at one, and UINT64_MAX if none comes. */
static inline uint64_t mimosm_uses_to_next_item(uint32_t hold, uint64_t use)
{
    if (hold == 1 || use == 0)
        return 0;
    return hold ? hold - 1 - (use - 1) % hold : UINT64_MAX;
}

/* The matrix of channel use `use` of this call, whose new matrices are in `csi`. */
static inline const mimosm_complex *mimosm_csi_at(const mimosm_csi_input *input,
                                                  const mimosm_complex *csi, size_t use)
{
    const uint64_t item = mimosm_item_of_use(input->hold, input->clock + use);
    return item < input->taken ? input->held : csi + (item - input->taken) * input->entries;
}

void mimosm_csi_input_init(mimosm_csi_input *input, mimosm_pool *pool, int64_t hold,
                           size_t entries);
void mimosm_csi_input_reset(mimosm_csi_input *input);
/* Ends a call that covered `uses` channel uses, with the new matrices in `csi`. */
void mimosm_csi_input_advance(mimosm_csi_input *input, const mimosm_complex *csi, size_t uses);
