/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves streams into lanes and back. `count` is the number of lanes in use; memory that belongs
 * to the other lanes is never touched. A "row" is the floats of one lane, such as a matrix. */
#pragma once

#include "base/lanes.h"

/* A local array that these read or write should be _Alignas(vf). Otherwise GCC 14 infers 64 bytes
 * of alignment from the array's place on the real stack, which does not hold in the frame that
 * AddressSanitizer puts in its stead to detect a use after return. */
INLINE vf vf_load(const void *from)
{
    vf x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void vf_store(void *to, vf x) { memcpy(to, &x, sizeof x); }

INLINE void vf_store_some(float *to, size_t stride, unsigned count, vf x)
{
    if (count == LANES && stride == 1)
        vf_store(to, x);
    else
        for (unsigned lane = 0; lane < count; lane++)
            to[lane * stride] = x[lane];
}

INLINE vc vc_load(const mimosm_complex *from, size_t stride, unsigned count)
{
    _Alignas(vf) mimosm_complex padded[LANES];
    if (count < LANES || stride != 1) {
        for (unsigned lane = 0; lane < LANES; lane++)
            padded[lane] = lane < count ? from[lane * stride] : 0;
        from = padded;
    }
    const vf low = vf_load(from), high = vf_load(from + LANES / 2);
    return (vc){vf_even(low, high), vf_odd(low, high)};
}

INLINE void vc_store(mimosm_complex *to, size_t stride, unsigned count, vc x)
{
    _Alignas(vf) mimosm_complex padded[LANES];
    const bool whole = count == LANES && stride == 1;
    mimosm_complex *target = whole ? to : padded;
    vf_store(target, vf_zip_low(x.re, x.im));
    vf_store(target + LANES / 2, vf_zip_high(x.re, x.im));
    if (!whole)
        for (unsigned lane = 0; lane < count; lane++)
            to[lane * stride] = padded[lane];
}

/* from[places[0]], from[places[1]], …, half a vector of them. A sample moves as one double. */
INLINE vf load_samples(const mimosm_complex *from, const uint32_t *places)
{
    typedef double samples __attribute__((vector_size(4 * LANES)));
    typedef double sample __attribute__((may_alias, aligned(4)));
#define SAMPLE_AT(i) ((const sample *)from)[places[i]]
    return (vf)(samples){HALF_LIST(SAMPLE_AT)};
}

INLINE vc vc_gather(const mimosm_complex *from, const uint32_t places[LANES])
{
    const vf low = load_samples(from, places), high = load_samples(from, places + LANES / 2);
    return (vc){vf_even(low, high), vf_odd(low, high)};
}

/* One vector per antenna, of samples `first`, `first + stride`, … */
INLINE void load_antennas(const mimosm_complex *const *from, size_t antennas, size_t first,
                          size_t stride, unsigned count, vc *restrict x)
{
    for (size_t a = 0; a < antennas; a++)
        x[a] = vc_load(from[a] + first, stride, count);
}

INLINE void store_antennas(mimosm_complex *const *to, size_t antennas, size_t first, size_t stride,
                           unsigned count, const vc *restrict x)
{
    for (size_t a = 0; a < antennas; a++)
        vc_store(to[a] + first, stride, count, x[a]);
}

/* Transposes each 4×4 square that the four vectors form. */
#define QUAD_ZIP_LOW(i) ((i) / 4 * 4 + (i) % 4 / 2 + (i) % 2 * LANES)
#define QUAD_ZIP_HIGH(i) (QUAD_ZIP_LOW(i) + 2)
#define QUAD_LOW(i) ((i) / 4 * 4 + (i) % 2 + (i) % 4 / 2 * LANES)
#define QUAD_HIGH(i) (QUAD_LOW(i) + 2)
INLINE void transpose_quads(const vf *in, vf *out)
{
    const vf a = SHUFFLE(in[0], in[1], QUAD_ZIP_LOW), b = SHUFFLE(in[2], in[3], QUAD_ZIP_LOW);
    const vf c = SHUFFLE(in[0], in[1], QUAD_ZIP_HIGH), d = SHUFFLE(in[2], in[3], QUAD_ZIP_HIGH);
    out[0] = SHUFFLE(a, b, QUAD_LOW);
    out[1] = SHUFFLE(a, b, QUAD_HIGH);
    out[2] = SHUFFLE(c, d, QUAD_LOW);
    out[3] = SHUFFLE(c, d, QUAD_HIGH);
}

/* Four floats from `column` on, of rows[0], rows[4], … */
INLINE vf load_quads(const float *const *rows, size_t column)
{
#if LANES == 16
    vf x = _mm512_castps128_ps512(_mm_loadu_ps(rows[0] + column));
    x = _mm512_insertf32x4(x, _mm_loadu_ps(rows[4] + column), 1);
    x = _mm512_insertf32x4(x, _mm_loadu_ps(rows[8] + column), 2);
    return _mm512_insertf32x4(x, _mm_loadu_ps(rows[12] + column), 3);
#elif LANES == 8
    return _mm256_loadu2_m128(rows[4] + column, rows[0] + column);
#else
    return vf_load(rows[0] + column);
#endif
}

/* The reverse, for rows that lie `width` floats apart. */
INLINE void store_quads(float *to, size_t width, vf x)
{
#if LANES == 16
    _mm_storeu_ps(to, _mm512_castps512_ps128(x));
    _mm_storeu_ps(to + 4 * width, _mm512_extractf32x4_ps(x, 1));
    _mm_storeu_ps(to + 8 * width, _mm512_extractf32x4_ps(x, 2));
    _mm_storeu_ps(to + 12 * width, _mm512_extractf32x4_ps(x, 3));
#elif LANES == 8
    _mm256_storeu2_m128(to + 4 * width, to, x);
#else
    (void)width;
    vf_store(to, x);
#endif
}

/* Steps through a row four columns at a time; the last step overlaps the one before it. */
INLINE size_t quad_start(size_t column, size_t width)
{
    return column + 4 <= width ? column : width - 4;
}

/* columns[c][lane] = rows[lane][c] */
INLINE void gather_rows(const float *const rows[LANES], size_t width, vf *restrict columns)
{
    if (width < 4) {
#define LANE_OF_ROW(i) rows[i][c]
        for (size_t c = 0; c < width; c++)
            columns[c] = (vf){LANE_LIST(LANE_OF_ROW)};
        return;
    }
    for (size_t column = 0; column < width; column += 4) {
        const size_t c = quad_start(column, width);
        const vf quads[4] = {load_quads(rows, c), load_quads(rows + 1, c), load_quads(rows + 2, c),
                             load_quads(rows + 3, c)};
        transpose_quads(quads, columns + c);
    }
}

/* With two-source permutes, log2(width) rounds of even/odd shuffles transpose narrow rows in
 * fewer steps than 4×4 squares do. */
INLINE bool unzips(size_t width)
{
    return width == 2 || (LANES == 16 && (width == 4 || width == 8));
}

INLINE void unzip_rows(const float *from, size_t width, vf *restrict columns)
{
    vf x[8], next[8];
    for (size_t i = 0; i < width; i++)
        x[i] = vf_load(from + i * LANES);
    UNROLL
    for (size_t round = 1; round < width; round *= 2) {
        UNROLL
        for (size_t i = 0; i < width / 2; i++) {
            next[i] = vf_even(x[2 * i], x[2 * i + 1]);
            next[i + width / 2] = vf_odd(x[2 * i], x[2 * i + 1]);
        }
        for (size_t i = 0; i < width; i++)
            x[i] = next[i];
    }
    for (size_t i = 0; i < width; i++)
        columns[i] = x[i];
}

INLINE void zip_rows(float *to, size_t width, const vf *restrict columns)
{
    vf x[8], next[8];
    for (size_t i = 0; i < width; i++)
        x[i] = columns[i];
    UNROLL
    for (size_t round = 1; round < width; round *= 2) {
        UNROLL
        for (size_t i = 0; i < width / 2; i++) {
            next[2 * i] = vf_zip_low(x[i], x[i + width / 2]);
            next[2 * i + 1] = vf_zip_high(x[i], x[i + width / 2]);
        }
        for (size_t i = 0; i < width; i++)
            x[i] = next[i];
    }
    for (size_t i = 0; i < width; i++)
        vf_store(to + i * LANES, x[i]);
}

/* Loads rows that lie `stride` floats apart. Unused lanes repeat the last row. */
INLINE void load_rows(const float *from, size_t width, size_t stride, unsigned count,
                      vf *restrict columns)
{
    if (count == LANES && stride == width && unzips(width)) {
        if (width == 8)
            unzip_rows(from, 8, columns);
        else if (width == 4)
            unzip_rows(from, 4, columns);
        else
            unzip_rows(from, 2, columns);
        return;
    }
    const float *rows[LANES];
    for (unsigned lane = 0; lane < LANES; lane++)
        rows[lane] = from + (lane < count ? lane : count - 1) * stride;
    gather_rows(rows, width, columns);
}

INLINE void store_row(float *to, size_t width, unsigned lane, const vf *restrict columns)
{
    for (size_t c = 0; c < width; c++)
        to[c] = columns[c][lane];
}

#if LANES == 16
/* Sixteen columns as whole vectors, which is faster than four times as many short stores. */
INLINE void store_square(float *to, size_t width, const vf *restrict columns)
{
    vf quads[16];
    UNROLL
    for (size_t c = 0; c < 16; c += 4)
        transpose_quads(columns + c, quads + c);
    UNROLL
    for (size_t row = 0; row < 4; row++) {
        const vf a = _mm512_shuffle_f32x4(quads[row], quads[4 + row], 0x44),
                 b = _mm512_shuffle_f32x4(quads[row], quads[4 + row], 0xee),
                 c = _mm512_shuffle_f32x4(quads[8 + row], quads[12 + row], 0x44),
                 d = _mm512_shuffle_f32x4(quads[8 + row], quads[12 + row], 0xee);
        vf_store(to + row * width, _mm512_shuffle_f32x4(a, c, 0x88));
        vf_store(to + (4 + row) * width, _mm512_shuffle_f32x4(a, c, 0xdd));
        vf_store(to + (8 + row) * width, _mm512_shuffle_f32x4(b, d, 0x88));
        vf_store(to + (12 + row) * width, _mm512_shuffle_f32x4(b, d, 0xdd));
    }
}
#endif

/* Stores rows back to back. */
INLINE void store_rows(float *to, size_t width, unsigned count, const vf *restrict columns)
{
    if (count == LANES && unzips(width)) {
        if (width == 8)
            zip_rows(to, 8, columns);
        else if (width == 4)
            zip_rows(to, 4, columns);
        else
            zip_rows(to, 2, columns);
#if LANES == 16
    } else if (count == LANES && width % 16 == 0) {
        for (size_t column = 0; column < width; column += 16)
            store_square(to + column, width, columns + column);
#endif
    } else if (count == LANES && width >= 4) {
        for (size_t column = 0; column < width; column += 4) {
            const size_t c = quad_start(column, width);
            vf quads[4];
            transpose_quads(columns + c, quads);
            UNROLL
            for (size_t row = 0; row < 4; row++)
                store_quads(to + row * width + c, width, quads[row]);
        }
    } else {
        for (size_t c = 0; c < width; c++)
            vf_store_some(to + c, width, count, columns[c]);
    }
}
