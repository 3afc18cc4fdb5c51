/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The CRCs of a transport block, 64 bits in a step. */
#include "base/byte_lanes.h"
#include "base/dispatch.h"
#include "coding/ldpc_private.h"

DECLARE_KERNEL(ldpc_crc_fn, mimosm_ldpc_crc);

uint32_t KERNEL(mimosm_ldpc_crc)(const ldpc_crc *crc, uint32_t state, const uint8_t *bits,
                                 size_t count)
{
    for (; count >= 64; count -= 64, bits += 64) {
        uint64_t word = state;
        for (size_t i = 0; i < 64; i += BYTE_LANES)
            word ^= vb_signs((vb)((vu)vb_load(bits + i) << 7)) << i;
        state = 0;
        for (size_t i = 0; i < 8; i++)
            state ^= crc->steps[i][word >> 8 * i & 0xff];
    }
    for (size_t i = 0; i < count; i++)
        state = ldpc_crc_step(crc, state ^ (bits[i] & 1U));
    return state;
}
