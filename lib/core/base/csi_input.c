/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/csi_input.h"

#include <string.h>

void mimosm_csi_input_init(mimosm_csi_input *input, mimosm_pool *pool, int64_t hold, size_t entries)
{
    *input = (mimosm_csi_input){.hold = (uint32_t)hold, .entries = entries};
    input->held = mimosm_pool_alloc(pool, entries, sizeof *input->held);
}

void mimosm_csi_input_reset(mimosm_csi_input *input)
{
    input->clock = 0;
    input->taken = 0;
}

void mimosm_csi_input_advance(mimosm_csi_input *input, const mimosm_complex *csi, size_t uses)
{
    if (!uses)
        return;
    input->clock += uses;
    const uint64_t last = mimosm_item_of_use(input->hold, input->clock - 1);
    if (last >= input->taken)
        memcpy(input->held, csi + (last - input->taken) * input->entries,
               input->entries * sizeof *csi);
    input->taken = last + 1;
}
