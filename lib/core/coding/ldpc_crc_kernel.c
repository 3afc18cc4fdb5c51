/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The CRCs of a transport block, 64 bits in a step. */
#include "base/byte_lanes.h"
#include "base/dispatch.h"
#include "coding/ldpc_private.h"

enum { REGISTER_BYTES = 3 };

DECLARE_KERNEL(ldpc_crc_fn, mimosm_ldpc_crc);

uint32_t KERNEL(mimosm_ldpc_crc)(const ldpc_crc *crc, uint32_t state, const uint8_t *bits,
                                 size_t count)
{
    for (; count >= 64; count -= 64, bits += 64) {
        uint64_t word = 0;
        for (size_t i = 0; i < 64; i += BYTE_LANES)
            word |= vb_signs((vb)((vu)vb_load(bits + i) << 7)) << i;
        /* Only the first bytes meet the register, so the others need not wait for it. */
        const uint32_t head = (uint32_t)word ^ state;
        uint32_t rest = 0;
        for (size_t i = REGISTER_BYTES; i < 8; i++)
            rest ^= crc->steps[i][word >> 8 * i & 0xff];
        state = (rest ^ crc->steps[0][head & 0xff]) ^
                (crc->steps[1][head >> 8 & 0xff] ^ crc->steps[2][head >> 16 & 0xff]);
    }
    for (size_t i = 0; i < count; i++)
        state = ldpc_crc_step(crc, state ^ (bits[i] & 1U));
    return state;
}
