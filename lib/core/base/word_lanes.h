/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes of signed 16-bit words, twice as many as those of lanes.h. */
#pragma once

#include "base/byte_lanes.h"

enum { WORD_LANES = 2 * LANES };

typedef int16_t vw __attribute__((vector_size(BYTE_LANES)));

INLINE vw vw_max(vw a, vw b)
{
#ifdef X86
    return (vw)X86_BYTES(max_epi16, a, b);
#else
    return (vw)vb_select((vb)(a < b), (vb)b, (vb)a);
#endif
}

/* Bit i is 1 if a < b in lane i. */
INLINE uint64_t vw_less(vw a, vw b)
{
#if LANES == 16
    return _mm512_cmplt_epi16_mask((__m512i)a, (__m512i)b);
#else
    vb low, high;
    vb_unzip((const vb[]){(vb)(a < b), {0}}, &low, &high);
    return vb_signs(low);
#endif
}

#define WORD_PAIR_LOW(i) (i), (i) + WORD_LANES
#define WORD_PAIR_HIGH(i) (i) + LANES, (i) + LANES + WORD_LANES

/* to = a[0], b[0], a[1], b[1], … */
INLINE void vw_zip(vw a, vw b, vw to[2])
{
#ifdef __clang__
    to[0] = __builtin_shufflevector(a, b, LANE_LIST(WORD_PAIR_LOW));
    to[1] = __builtin_shufflevector(a, b, LANE_LIST(WORD_PAIR_HIGH));
#else
    to[0] = __builtin_shuffle(a, b, (vw){LANE_LIST(WORD_PAIR_LOW)});
    to[1] = __builtin_shuffle(a, b, (vw){LANE_LIST(WORD_PAIR_HIGH)});
#endif
}
