/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The modulo, and symbols to and from bits, in lanes. */
#pragma once

#include "detection/demap_lanes.h"
#include "detection/output_lanes.h"
#include "precoding/thp_qam.h"

/* Into [−limit, limit). NaN and values too large to resolve still end up within it. */
INLINE vf wrap_axis(vf u, float limit)
{
    const vf periods = vf_clamp(u * (0.5F / limit), -0x1p21F, 0x1p21F), whole = vf_round(periods);
    const vf rest = periods - whole;
    return vf_select(vf_less(rest, vf_set(0.5F)), rest, rest - 1) * (2 * limit);
}

INLINE vc wrap(const mimosm_thp_qam *qam, vc u)
{
    return (vc){wrap_axis(u.re, qam->limits[0]), wrap_axis(u.im, qam->limits[1])};
}

/* Lane i gets the symbol of the bits at i·stride. `available` bytes may be read. */
INLINE vc load_symbols(const mimosm_thp_qam *qam, const uint8_t *bits, size_t stride,
                       size_t available, unsigned count)
{
    uint32_t labels[LANES] = {0};
    if (count == LANES && available >= (LANES - 1) * stride + 16) {
        for (unsigned lane = 0; lane < LANES; lane++, bits += stride)
            labels[lane] =
                qam->bits <= 8
                    ? pack_eight_bits(bits) >> (8 - qam->bits)
                    : (pack_eight_bits(bits) << 8 | pack_eight_bits(bits + 8)) >> (16 - qam->bits);
    } else {
        for (unsigned lane = 0; lane < count; lane++)
            labels[lane] = mimosm_pack_label(bits + lane * stride, qam->bits);
    }
    return vc_gather(qam->points, labels);
}

/* Margins of z, whose index bit i goes to lowest[−i·spacing], times `weight`. In the lanes `wraps`
 * the distances wrap. Only the sign then has a second boundary, at the period's end, and folding
 * about the middle of the half period puts it on the first. */
INLINE void demap_wrapped(const mimosm_thp_qam *qam, vc z, vf weight, vmask wraps, vf *lowest,
                          size_t spacing)
{
    const ptrdiff_t step = -2 * (ptrdiff_t)spacing;
    for (size_t axis = 0; axis < 2; axis++, lowest -= spacing) {
        const float limit = qam->limits[axis];
        const vf plain = axis ? z.im : z.re, v = vf_select(wraps, wrap_axis(plain, limit), plain);
        const vf folded = vf_flip(vf_min(vf_abs(v), limit - vf_abs(v)), v);
        vf signs[MIMOSM_MAX_SET_BITS / 2] = {0};
        demap_axis(weight, v * weight, qam->axis_bits[axis], lowest, step);
        demap_axis(weight, folded * weight, qam->axis_bits[axis], signs, 1);
        *lowest = vf_select(wraps, signs[0], *lowest);
    }
}

/* Bits or soft bits of the batch at vector `done`. */
INLINE void store_decided(const mimosm_bit_output *out, vf *margins, vmask valid, void *to,
                          size_t done, unsigned count)
{
    if (out->soft)
        store_soft_bits(out, margins, out->bits, valid, (float *)to + done * out->bits, count);
    else
        store_signs(out, margins, out->bits, (uint8_t *)to + done * out->bits, count);
}

/* One stream whose samples times `inverse` lie on the grid, with `power` as 1/|inverse|². */
INLINE void decode_wrapped(const mimosm_thp_qam *qam, const mimosm_bit_output *out,
                           const mimosm_complex *samples, vc inverse, vf power, void *to,
                           size_t done, unsigned count)
{
    const vc z = vc_mul(vc_load(samples, 1, count), inverse);
    vf margins[MIMOSM_MAX_SET_BITS];
    demap_wrapped(qam, z, out->soft ? power : vf_set(1), vf_less(vf_set(0), vf_set(1)),
                  margins + qam->bits - 1, 1);
    if (out->bits > MIMOSM_MAX_SET_BITS) /* or GCC 14 warns of the store for 16 columns */
        __builtin_unreachable();
    store_decided(out, margins, is_signal(out, vc_norm(z)), to, done, count);
}
