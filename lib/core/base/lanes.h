/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The lane types that kernels are written on. A lane is one symbol, sample or subcarrier.
 *
 * No lane's result may depend on its neighbours or on its place in the vector, and a short last
 * batch runs through the same code as a full one. That makes output independent of chunking.
 * The build sets LANES to 4, 8 or 16; intrinsics appear only here and in lanes_io.h. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

#include <math.h>
#include <string.h>

#if LANES == 16
#define KERNEL(name) name##_avx512
#define LANE_LIST(f)                                                                               \
    f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11), f(12), f(13), f(14), \
        f(15)
#define HALF_LIST(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#define X86(op) _mm512_##op
#define X86_INTEGERS __m512i
#elif LANES == 8
#define KERNEL(name) name##_avx2
#define LANE_LIST(f) f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)
#define HALF_LIST(f) f(0), f(1), f(2), f(3)
#define X86(op) _mm256_##op
#define X86_INTEGERS __m256i
#else
#define KERNEL(name) name##_baseline
#define LANE_LIST(f) f(0), f(1), f(2), f(3)
#define HALF_LIST(f) f(0), f(1)
#ifdef __SSE2__
#define X86(op) _mm_##op
#endif
#endif

#if defined(X86) && LANES > 4
#include <immintrin.h>
#elif defined(X86)
#include <emmintrin.h> /* far less to parse */
#endif

#ifdef __NO_INLINE__ /* -O0 or -fno-inline */
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif
/* For short loops whose length is often a constant after inlining. */
#define UNROLL _Pragma("GCC unroll 4")

typedef float vf __attribute__((vector_size(4 * LANES)));
typedef double vd __attribute__((vector_size(8 * LANES)));
typedef int32_t vi __attribute__((vector_size(4 * LANES)));
typedef uint32_t vu __attribute__((vector_size(4 * LANES)));
typedef struct {
    vf re, im;
} vc;

/* Lane i of the result is lane f(i) of a and b joined. */
#ifdef __clang__
#define SHUFFLE(a, b, f) __builtin_shufflevector(a, b, LANE_LIST(f))
#else
#define SHUFFLE(a, b, f) __builtin_shuffle(a, b, (vi){LANE_LIST(f)})
#endif

#define LANE_NUMBER(i) (i)
INLINE vu vu_iota(void) { return (vu){LANE_LIST(LANE_NUMBER)}; }
INLINE vf vf_set(float x) { return x - (vf){0}; }
INLINE vu vu_set(uint32_t x) { return x + (vu){0}; }
INLINE vf vf_from_int(vi x) { return __builtin_convertvector(x, vf); }
INLINE vi vi_truncate(vf x) { return __builtin_convertvector(x, vi); }
INLINE vf vf_abs(vf x) { return (vf)((vu)x & 0x7fffffffU); }
/* x, negated in the lanes where `sign` is negative. */
INLINE vf vf_flip(vf x, vf sign) { return (vf)((vu)x ^ ((vu)sign & 0x80000000U)); }
/* To the nearest integer, for |x| < 2^22. */
INLINE vf vf_round(vf x) { return (x + 0x1.8p23F) - 0x1.8p23F; }

/* Comparisons are false for NaN. Masks combine with & and |. */
#if LANES == 16
typedef __mmask16 vmask;
INLINE vmask vf_less(vf a, vf b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
INLINE vmask vu_equal(vu a, vu b) { return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b); }
INLINE vf vf_select(vmask m, vf yes, vf no) { return _mm512_mask_blend_ps(m, no, yes); }
#else
typedef vi vmask;
INLINE vmask vf_less(vf a, vf b) { return a < b; }
INLINE vmask vu_equal(vu a, vu b) { return a == b; }
#if LANES == 8
INLINE vf vf_select(vmask m, vf yes, vf no) { return _mm256_blendv_ps(no, yes, (vf)m); }
#else
INLINE vf vf_select(vmask m, vf yes, vf no) { return (vf)((m & (vi)yes) | (~m & (vi)no)); }
#endif
#endif
INLINE vu vu_select(vmask m, vu yes, vu no) { return (vu)vf_select(m, (vf)yes, (vf)no); }
INLINE vf vf_keep(vmask m, vf x) { return vf_select(m, x, vf_set(0)); }
INLINE vmask vf_finite(vf x) { return vf_less(vf_abs(x), vf_set(INFINITY)); }

/* vf_min and vf_max return b if either is NaN. */
#ifdef X86
INLINE vf vf_min(vf a, vf b) { return X86(min_ps)(a, b); }
INLINE vf vf_max(vf a, vf b) { return X86(max_ps)(a, b); }
INLINE vf vf_sqrt(vf x) { return X86(sqrt_ps)(x); }
#else
INLINE vf vf_min(vf a, vf b) { return vf_select(a < b, a, b); }
INLINE vf vf_max(vf a, vf b) { return vf_select(a > b, a, b); }
INLINE vf vf_sqrt(vf x)
{
    for (unsigned lane = 0; lane < LANES; lane++)
        x[lane] = sqrtf(x[lane]);
    return x;
}
#endif

/* NaN gives `low`, so the result is always safe as an index. */
INLINE vf vf_clamp(vf x, float low, float high)
{
    return vf_min(vf_max(x, vf_set(low)), vf_set(high));
}

/* The larger magnitude, and x limited to ±limit. Neither is for NaN. */
#if LANES == 16
INLINE vf vf_larger_size(vf a, vf b) { return _mm512_range_ps(a, b, 0xb); }
INLINE vf vf_limit(vf x, float limit) { return _mm512_range_ps(x, vf_set(limit), 0x2); }
#else
INLINE vf vf_larger_size(vf a, vf b) { return vf_max(vf_abs(a), vf_abs(b)); }
INLINE vf vf_limit(vf x, float limit) { return vf_clamp(x, -limit, limit); }
#endif

#define LANE_EVEN(i) (2 * (i))
#define LANE_ODD(i) (2 * (i) + 1)
#define LANE_ZIP_LOW(i) ((i) / 2 + (i) % 2 * LANES)
#define LANE_ZIP_HIGH(i) (LANE_ZIP_LOW(i) + LANES / 2)
INLINE vf vf_even(vf a, vf b) { return SHUFFLE(a, b, LANE_EVEN); }
INLINE vf vf_odd(vf a, vf b) { return SHUFFLE(a, b, LANE_ODD); }
INLINE vf vf_zip_low(vf a, vf b) { return SHUFFLE(a, b, LANE_ZIP_LOW); }
INLINE vf vf_zip_high(vf a, vf b) { return SHUFFLE(a, b, LANE_ZIP_HIGH); }

typedef uint16_t vshort __attribute__((vector_size(2 * LANES)));

/* The low 16 bits. */
INLINE vshort vu_narrow(vu x)
{
#if LANES == 16
    return (vshort)_mm512_cvtepi32_epi16((__m512i)x);
#else
    return __builtin_convertvector(x, vshort);
#endif
}

INLINE vu vu_lookup(const void *words, vi index)
{
    typedef uint32_t word __attribute__((may_alias));
    const word *table = words;
#define LANE_ENTRY(i) table[index[i]]
    return (vu){LANE_LIST(LANE_ENTRY)};
}

/* table[index], for a table of `size` floats that is padded to a whole vector. */
INLINE vf vf_lookup(const float *table, unsigned size, vu index)
{
#if LANES == 16
    if (size <= LANES)
        return _mm512_permutexvar_ps((__m512i)index, _mm512_loadu_ps(table));
#elif LANES == 8
    if (size <= LANES)
        return _mm256_permutevar8x32_ps(_mm256_loadu_ps(table), (__m256i)index);
#endif
    (void)size;
    return (vf){LANE_LIST(LANE_ENTRY)};
}

#if LANES > 4
INLINE vu vu_min(vu a, vu b) { return (vu)X86(min_epu32)((X86_INTEGERS)a, (X86_INTEGERS)b); }
INLINE vu vu_max(vu a, vu b) { return (vu)X86(max_epu32)((X86_INTEGERS)a, (X86_INTEGERS)b); }
#else
INLINE vu vu_min(vu a, vu b) { return vu_select(a < b, a, b); }
INLINE vu vu_max(vu a, vu b) { return vu_select(a < b, b, a); }
#endif

INLINE vc vc_zero(void) { return (vc){{0}, {0}}; }
INLINE vc vc_set(mimosm_complex x) { return (vc){vf_set(__real__ x), vf_set(__imag__ x)}; }
INLINE vc vc_conj(vc a) { return (vc){a.re, -a.im}; }
INLINE vc vc_scale(vc a, vf s) { return (vc){a.re * s, a.im * s}; }
INLINE vc vc_select(vmask m, vc yes, vc no)
{
    return (vc){vf_select(m, yes.re, no.re), vf_select(m, yes.im, no.im)};
}
INLINE vc vc_add(vc a, vc b) { return (vc){a.re + b.re, a.im + b.im}; }
INLINE vc vc_sub(vc a, vc b) { return (vc){a.re - b.re, a.im - b.im}; }
INLINE vc vc_mul(vc a, vc b) { return (vc){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
INLINE vc vc_conj_mul(vc a, vc b)
{
    return (vc){a.re * b.re + a.im * b.im, a.re * b.im - a.im * b.re};
}
INLINE vf vc_norm(vc a) { return a.re * a.re + a.im * a.im; }
/* sum + |a|² */
INLINE vf vc_add_norm(vf sum, vc a) { return sum + a.re * a.re + a.im * a.im; }
/* sum + a·s */
INLINE vc vc_add_scaled(vc sum, vc a, vf s) { return (vc){sum.re + a.re * s, sum.im + a.im * s}; }
/* sum + a·b */
INLINE vc vc_add_mul(vc sum, vc a, vc b)
{
    return (vc){sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}
/* sum − a·b */
INLINE vc vc_sub_mul(vc sum, vc a, vc b)
{
    return (vc){sum.re - a.re * b.re + a.im * b.im, sum.im - a.re * b.im - a.im * b.re};
}
/* sum + conj(a)·b */
INLINE vc vc_add_conj_mul(vc sum, vc a, vc b)
{
    return (vc){sum.re + a.re * b.re + a.im * b.im, sum.im + a.re * b.im - a.im * b.re};
}

/* The sum over all lanes. */
INLINE mimosm_complex vc_total(vc a)
{
    vf sums = vf_even(a.re, a.im) + vf_odd(a.re, a.im);
    UNROLL
    for (unsigned left = LANES / 2; left > 1; left /= 2)
        sums = vf_even(sums, sums) + vf_odd(sums, sums);
    return __builtin_complex(sums[0], sums[1]);
}

INLINE float vf_total(vf a) { return __real__ vc_total((vc){a, a}); }

/* The largest part of any entry, or −1 if one is not finite. */
INLINE vf peak_of(const vc *entries, size_t count)
{
    vf peak = vf_set(0), probe = vf_set(0);
    for (const vc *x = entries; x < entries + count; x++) {
        peak = vf_max(peak, vf_max(vf_abs(x->re), vf_abs(x->im)));
        probe += x->re * 0 + x->im * 0;
    }
    return vf_select(vf_finite(probe), peak, vf_set(-1));
}

/* exp(j·2π·cycles), to about 2e-7, for |cycles| < 2^21. */
INLINE vc vc_phasor(vf cycles)
{
    const vf halves = vf_round(2 * cycles);
    const vf x = (cycles - 0.5F * halves) * (float)(2 * M_PI); /* within ±π/2 */
    const vf s = x * x;
    const vf odd_half = (vf)((vu)vi_truncate(halves) << 31);
    const vf sine =
        1 + s * (-1.F / 6 +
                 s * (1.F / 120 + s * (-1.F / 5040 + s * (1.F / 362880 - s * (1 / 39916800.F)))));
    const vf cosine =
        1 + s * (-0.5F + s * (1.F / 24 +
                              s * (-1.F / 720 + s * (1.F / 40320 + s * (-1.F / 3628800 +
                                                                        s * (1 / 479001600.F))))));
    return (vc){vf_flip(cosine, odd_half), vf_flip(x * sine, odd_half)};
}

/* ln x for normal positive x: x = m·2^e with m near 1, and ln m = 2·atanh((m−1)/(m+1)). */
INLINE vf vf_log(vf x)
{
    const int32_t sqrt_half = 0x3f3504f3;
    const vi shifted = (vi)x - sqrt_half;
    const vf m = (vf)((shifted & 0x7fffff) + sqrt_half);
    const vf t = (m - 1) / (m + 1);
    const vf s = t * t;
    return vf_from_int(shifted >> 23) * (float)M_LN2 +
           t * (2 + s * (2.F / 3 + s * (2.F / 5 + s * (2.F / 7))));
}

/* exp x for |x| < 87, to about 2e-7: x = n·ln 2 + r, with |r| ≤ ln 2 / 2. */
INLINE vf vf_exp(vf x)
{
    const vf n = vf_round(x * (float)M_LOG2E);
    const vf r = (x - n * 0.693359375F) + n * 2.12194440e-4F; /* ln 2 in two parts */
    const vf series =
        1 +
        r * (1 + r * (0.5F + r * (1.F / 6 + r * (1.F / 24 + r * (1.F / 120 + r * (1.F / 720))))));
    return (vf)((vu)series + ((vu)vi_truncate(n) << 23));
}

/* How many lanes the batch that starts at `done` fills. */
INLINE unsigned lanes_left(size_t done, size_t total)
{
    return total - done < LANES ? (unsigned)(total - done) : LANES;
}
