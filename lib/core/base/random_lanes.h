/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counter-based random numbers: a value is a function of seed, purpose, stream and position.
 * The function is Threefry-4x32 with 13 rounds (Salmon, Moraes, Dror and Shaw 2011), which needs
 * only 32-bit adds, rotations and exclusive ors. */
#pragma once

#include "base/lanes.h"

/* Part of the key, so that blocks with one seed are independent. Stored results depend on these. */
typedef enum {
    RANDOM_BITS = 0,
    RANDOM_NOISE = 1,
    RANDOM_BLOCK_FADING = 2,
    RANDOM_JAKES = 3,
    RANDOM_GRID_FADING = 4,
    RANDOM_PHASE_NOISE = 5,
    RANDOM_PHASE_JUMPS = 6,
    RANDOM_RAY_COUPLING = 7,
    RANDOM_RAY_PHASES = 8,
} random_purpose;

/* A 64-bit position per lane. */
typedef struct {
    vu low, high;
} vposition;

INLINE vposition positions_from(uint64_t first, vu offsets)
{
    const vu low = (uint32_t)first + offsets;
    return (vposition){low, (uint32_t)(first >> 32) - (vu)(low < offsets)};
}

INLINE void threefry_mix(vu *a, vu *b, unsigned rotation)
{
    *a += *b;
    *b = (*b << rotation | *b >> (32 - rotation)) ^ *a;
}

/* Turns the counter `x` into random words. */
INLINE void threefry(const uint32_t key[4], vu x[4])
{
    static const uint8_t rotations[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                            {6, 20},  {17, 11}, {25, 10}, {18, 20}};
    const uint32_t keys[5] = {key[0], key[1], key[2], key[3],
                              0x1BD11BDA ^ key[0] ^ key[1] ^ key[2] ^ key[3]};
#pragma GCC unroll 13
    for (unsigned round = 0; round < 13; round++) {
        if (round % 4 == 0) {
            UNROLL
            for (unsigned i = 0; i < 4; i++)
                x[i] += keys[(round / 4 + i) % 5] + (i == 3 ? round / 4 : 0);
        }
        threefry_mix(&x[0], &x[round % 2 ? 3 : 1], rotations[round % 8][0]);
        threefry_mix(&x[2], &x[round % 2 ? 1 : 3], rotations[round % 8][1]);
    }
}

INLINE void random_words(uint64_t seed, random_purpose purpose, uint32_t stream, vposition at,
                         vu words[4])
{
    const uint32_t key[4] = {(uint32_t)seed, (uint32_t)(seed >> 32), purpose, 0};
    words[0] = at.low;
    words[1] = at.high;
    words[2] = vu_set(stream);
    words[3] = vu_set(0);
    threefry(key, words);
}

/* Box and Muller's transform. 31 bits for the radius end the tail at |z|² = 22 variances. */
INLINE vc complex_normal(vu radius_bits, vu angle_bits, float variance)
{
    const vf uniform = vf_from_int((vi)(radius_bits >> 1)) * 0x1p-31F + 0x1p-32F;
    const vf radius = vf_sqrt(-variance * vf_log(uniform));
    return vc_scale(vc_phasor(vf_from_int((vi)angle_bits) * 0x1p-32F), radius);
}

/* `count` independent CN(0, variance) values per lane, from streams `first_stream` onwards. */
static inline void random_normals(uint64_t seed, random_purpose purpose, uint32_t first_stream,
                                  vposition at, float variance, size_t count, vc *restrict out)
{
    size_t i = 0;
    for (; i + 4 <= count; i += 4) { /* four at once hide each other's latency */
        vu words[8];
        random_words(seed, purpose, first_stream + (uint32_t)i, at, words);
        random_words(seed, purpose, first_stream + (uint32_t)i + 2, at, words + 4);
        UNROLL
        for (size_t k = 0; k < 4; k++)
            out[i + k] = complex_normal(words[2 * k], words[2 * k + 1], variance);
    }
    for (; i < count; i += 2) {
        vu words[4];
        random_words(seed, purpose, first_stream + (uint32_t)i, at, words);
        out[i] = complex_normal(words[0], words[1], variance);
        if (i + 1 < count)
            out[i + 1] = complex_normal(words[2], words[3], variance);
    }
}

/* What random_normals gives from stream 0 for each of `batches` in a row. The words are drawn in
 * one loop and shaped in another, because the processor overlaps the turns of short loops better.
 */
static inline void random_normal_batches(uint64_t seed, random_purpose purpose, uint64_t first,
                                         float variance, size_t count, size_t batches,
                                         vc *restrict out)
{
    for (size_t i = 0; i < count; i += 2)
        for (size_t batch = 0; batch < batches; batch++) {
            vu words[4];
            random_words(seed, purpose, (uint32_t)i,
                         positions_from(first + batch * LANES, vu_iota()), words);
            out[batch * count + i] = (vc){(vf)words[0], (vf)words[1]};
            if (i + 1 < count)
                out[batch * count + i + 1] = (vc){(vf)words[2], (vf)words[3]};
        }
    for (size_t i = 0; i < batches * count; i++)
        out[i] = complex_normal((vu)out[i].re, (vu)out[i].im, variance);
}
