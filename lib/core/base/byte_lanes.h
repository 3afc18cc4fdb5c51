/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes of signed bytes, four times as many as those of lanes.h. Every operation gives the same
 * bits on every instruction set. */
#pragma once

#include "base/lanes.h"

#ifdef __ARM_NEON
#include <arm_neon.h>
#endif

enum { BYTE_LANES = 4 * LANES };

typedef int8_t vb __attribute__((vector_size(BYTE_LANES)));
typedef uint8_t vub __attribute__((vector_size(BYTE_LANES)));

#if LANES == 4 && defined X86
#define X86_INTEGERS __m128i
#endif
#define X86_BYTES(op, a, b) ((vb)X86(op)((X86_INTEGERS)(a), (X86_INTEGERS)(b)))

INLINE vb vb_set(int8_t x) { return x + (vb){0}; }
INLINE vb vb_select(vb mask, vb yes, vb no) { return (mask & yes) | (~mask & no); }

INLINE vb vb_load(const void *from)
{
    vb x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void vb_store(void *to, vb x) { memcpy(to, &x, sizeof x); }

/* These touch no more than `count` bytes, which may exceed the lanes. The other lanes load 0. */
INLINE vb vb_load_some(const void *from, size_t count)
{
    if (count >= BYTE_LANES)
        return vb_load(from);
#if LANES == 16
    return (vb)_mm512_maskz_loadu_epi8((UINT64_C(1) << count) - 1, from);
#else
    vb x = {0};
    memcpy(&x, from, count);
    return x;
#endif
}

INLINE void vb_store_some(void *to, size_t count, vb x)
{
    if (count >= BYTE_LANES)
        vb_store(to, x);
    else
#if LANES == 16
        _mm512_mask_storeu_epi8(to, (UINT64_C(1) << count) - 1, (__m512i)x);
#else
        memcpy(to, &x, count);
#endif
}

/* vb_add and vb_sub saturate. A size is an unsigned byte, so that of −128 is 128, and
 * vb_sub_size stops at 0. vb_signs has the sign of lane i as its bit i. */
#ifdef X86
INLINE vb vb_add(vb a, vb b) { return X86_BYTES(adds_epi8, a, b); }
INLINE vb vb_sub(vb a, vb b) { return X86_BYTES(subs_epi8, a, b); }
INLINE vb vb_sub_size(vb a, vb b) { return X86_BYTES(subs_epu8, a, b); }
INLINE vb vb_min_size(vb a, vb b) { return X86_BYTES(min_epu8, a, b); }
INLINE vb vb_max_size(vb a, vb b) { return X86_BYTES(max_epu8, a, b); }
#if LANES == 16
INLINE uint64_t vb_signs(vb x) { return _mm512_movepi8_mask((__m512i)x); }
#else
INLINE uint64_t vb_signs(vb x) { return (uint32_t)X86(movemask_epi8)((X86_INTEGERS)x); }
#endif
#else
#ifdef __ARM_NEON
INLINE vb vb_add(vb a, vb b) { return (vb)vqaddq_s8((int8x16_t)a, (int8x16_t)b); }
INLINE vb vb_sub(vb a, vb b) { return (vb)vqsubq_s8((int8x16_t)a, (int8x16_t)b); }
INLINE vb vb_min_size(vb a, vb b) { return (vb)vminq_u8((uint8x16_t)a, (uint8x16_t)b); }
INLINE vb vb_max_size(vb a, vb b) { return (vb)vmaxq_u8((uint8x16_t)a, (uint8x16_t)b); }
#else
INLINE vb vb_add(vb a, vb b)
{
    const vb sum = (vb)((vub)a + (vub)b);
    return vb_select(((sum ^ a) & (sum ^ b)) < 0, (a < 0) ^ INT8_MAX, sum);
}
INLINE vb vb_sub(vb a, vb b)
{
    const vb difference = (vb)((vub)a - (vub)b);
    return vb_select(((a ^ b) & (difference ^ a)) < 0, (a < 0) ^ INT8_MAX, difference);
}
INLINE vb vb_min_size(vb a, vb b) { return vb_select((vub)a < (vub)b, a, b); }
INLINE vb vb_max_size(vb a, vb b) { return vb_select((vub)a < (vub)b, b, a); }
#endif
INLINE vb vb_sub_size(vb a, vb b) { return (vb)((vub)vb_max_size(a, b) - (vub)b); }
INLINE uint64_t vb_signs(vb x)
{
    typedef uint64_t words __attribute__((vector_size(16)));
    /* The product moves bit 8i to bit 56 + i. */
    const words packed = (words)((vub)x >> 7) * UINT64_C(0x0102040810204080) >> 56;
    return packed[0] | packed[1] << 8;
}
#endif

#if LANES > 4
INLINE vb vb_size(vb x) { return (vb)X86(abs_epi8)((X86_INTEGERS)x); }
#else
INLINE vb vb_size(vb x) { return vb_min_size(x, (vb)(-(vub)x)); }
#endif

/* x, negated in the lanes where `sign` is negative. */
INLINE vb vb_flip(vb x, vb sign)
{
#if LANES == 16
    return (vb)_mm512_mask_sub_epi8((__m512i)x, vb_signs(sign), (__m512i){0}, (__m512i)x);
#elif LANES == 8
    return X86_BYTES(sign_epi8, x, sign | 1);
#else
    const vub negative = (vub)(sign < 0);
    return (vb)(((vub)x ^ negative) - negative);
#endif
}

/* x86 zips and packs within each 16 bytes. vb_deal sends the vector's first half to the low
 * 8 bytes of those, and its second half to the high 8; vb_collect is the reverse. */
#if LANES == 16
INLINE vb vb_deal(vb x)
{
    return X86_BYTES(permutexvar_epi64, ((__m512i){0, 4, 1, 5, 2, 6, 3, 7}), x);
}
INLINE vb vb_collect(vb x)
{
    return X86_BYTES(permutexvar_epi64, ((__m512i){0, 2, 4, 6, 1, 3, 5, 7}), x);
}
#elif LANES == 8
INLINE vb vb_deal(vb x) { return (vb)_mm256_permute4x64_epi64((__m256i)x, 0xd8); }
INLINE vb vb_collect(vb x) { return vb_deal(x); }
#else
INLINE vb vb_deal(vb x) { return x; }
INLINE vb vb_collect(vb x) { return x; }
#endif

/* to = a[0], b[0], a[1], b[1], … */
INLINE void vb_zip(vb a, vb b, vb to[2])
{
#ifdef X86
    to[0] = X86_BYTES(unpacklo_epi8, vb_deal(a), vb_deal(b));
    to[1] = X86_BYTES(unpackhi_epi8, vb_deal(a), vb_deal(b));
#else
    int8_t *bytes = (int8_t *)to;
    for (size_t i = 0; i < BYTE_LANES; i++) {
        bytes[2 * i] = a[i];
        bytes[2 * i + 1] = b[i];
    }
#endif
}

INLINE void vb_unzip(const vb from[2], vb *a, vb *b)
{
#ifdef X86
    typedef uint16_t pairs __attribute__((vector_size(BYTE_LANES)));
    const pairs low = (pairs)from[0], high = (pairs)from[1];
    *a = vb_collect(X86_BYTES(packus_epi16, low & 0xff, high & 0xff));
    *b = vb_collect(X86_BYTES(packus_epi16, low >> 8, high >> 8));
#else
    const int8_t *bytes = (const int8_t *)from;
    vb even = {0}, odd = {0};
    for (size_t i = 0; i < BYTE_LANES; i++) {
        even[i] = bytes[2 * i];
        odd[i] = bytes[2 * i + 1];
    }
    *a = even;
    *b = odd;
#endif
}

/* Four vectors of integers within ±127, one after the other. */
INLINE vb vb_narrow(const vi x[4])
{
#ifdef X86
    const vb low = vb_collect(X86_BYTES(packs_epi32, x[0], x[1]));
    const vb high = vb_collect(X86_BYTES(packs_epi32, x[2], x[3]));
    return vb_collect(X86_BYTES(packs_epi16, low, high));
#else
    vb bytes = {0};
    for (size_t i = 0; i < BYTE_LANES; i++)
        bytes[i] = (int8_t)x[i / LANES][i % LANES];
    return bytes;
#endif
}

INLINE vi vi_load_bytes(const int8_t *from)
{
#if LANES == 16
    return (vi)_mm512_cvtepi8_epi32(_mm_loadu_si128((const __m128i *)from));
#elif LANES == 8
    return (vi)_mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)from));
#else
    return (vi){from[0], from[1], from[2], from[3]};
#endif
}

/* Turns [rows][width] bytes into [width][rows], by one perfect shuffle for each factor 2 of the
 * rows, which are a power of two. The width is whole vectors. Returns the array with the result. */
static inline vb *zip_byte_rows(vb *bytes, vb *spare, size_t rows, size_t width)
{
    const size_t half = rows * width / BYTE_LANES / 2;
    for (; rows > 1; rows /= 2) {
        for (size_t i = 0; i < half; i++)
            vb_zip(bytes[i], bytes[half + i], spare + 2 * i);
        vb *zipped = spare;
        spare = bytes;
        bytes = zipped;
    }
    return bytes;
}

static inline vb *unzip_byte_rows(vb *bytes, vb *spare, size_t rows, size_t width)
{
    const size_t half = rows * width / BYTE_LANES / 2;
    for (; rows > 1; rows /= 2) {
        for (size_t i = 0; i < half; i++)
            vb_unzip(bytes + 2 * i, spare + i, spare + half + i);
        vb *unzipped = spare;
        spare = bytes;
        bytes = unzipped;
    }
    return bytes;
}
