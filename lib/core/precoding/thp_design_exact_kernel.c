/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Both ends of a link run this, perhaps on different processors, and a tie in the order or in B's
 * rounding must fall the same way. So it is compiled without fused multiply-adds. */
#include "precoding/thp_design_lanes.h"

/* Fills `scale`, and scales the channel into `to`. */
INLINE void normalise(const mimosm_thp_design *d, size_t entries, vc *to)
{
    const vc *h = d->channel;
    const vf peak = peak_of(h, entries);
    /* Beyond 120 dB above the loading, MMSE is zero forcing, and its squares could overflow. */
    const vf own = 1 / vf_max(peak, vf_set(1e-30F));
    const vf scale = d->fixed_scale ? vf_min(vf_set(d->fixed_scale), own * 1e6F) : own;
    const vmask finite = vf_less(vf_set(-1), peak);
    *(vf *)d->scale = vf_keep(finite, scale);
    for (size_t i = 0; i < entries; i++)
        to[i] = vc_select(finite, vc_scale(h[i], scale), vc_zero());
}

/* Fills the lower triangle of HᴴH + loading, and returns a pivot below which only rounding is left.
 */
INLINE vf fill_gram(const mimosm_thp_design *d, size_t n, size_t rows, const vc *h, vc *gram)
{
    vf trace = vf_set(0);
    UNROLL
    for (size_t i = 0; i < n; i++) {
        UNROLL
        for (size_t j = 0; j <= i; j++) {
            vc sum = {vf_set(i == j ? d->loading[i] : 0), vf_set(0)};
            UNROLL
            for (size_t r = 0; r < rows; r++)
                sum = vc_add_conj_mul(sum, h[r * n + i], h[r * n + j]);
            gram[i * n + j] = sum;
        }
        trace += gram[i * n + i].re;
    }
    return trace * 1e-7F;
}

INLINE vc entry_of(const vc *m, size_t n, size_t i, size_t j)
{
    return i >= j ? m[i * n + j] : vc_conj(m[j * n + i]);
}

/* m −= column·columnᴴ·inverse, on the lower triangle. */
INLINE void eliminate(vc *restrict m, size_t n, const vc *restrict column, vf inverse)
{
    UNROLL
    for (size_t i = 0; i < n; i++) {
        const vc share = vc_scale(column[i], inverse);
        UNROLL
        for (size_t j = 0; j <= i; j++)
            m[i * n + j] = vc_sub_mul(m[i * n + j], share, vc_conj(column[j]));
    }
}

/* The sweep operator on every pivot gives minus the inverse. */
INLINE void invert(vc *m, size_t n, vf least)
{
    UNROLL
    for (size_t k = 0; k < n; k++) {
        const vf inverse = 1 / vf_max(m[k * n + k].re, least);
        vc column[MIMOSM_MAX_LAYERS];
        UNROLL
        for (size_t i = 0; i < n; i++)
            column[i] = entry_of(m, n, i, k);
        eliminate(m, n, column, inverse);
        UNROLL
        for (size_t i = 0; i < n; i++)
            m[i > k ? i * n + k : k * n + i] =
                vc_scale(i > k ? column[i] : vc_conj(column[i]), inverse);
        m[k * n + k] = (vc){-inverse, vf_set(0)};
    }
    UNROLL
    for (size_t i = 0; i < n; i++) {
        UNROLL
        for (size_t j = 0; j <= i; j++)
            m[i * n + j] = vc_scale(m[i * n + j], vf_set(-1));
    }
}

/* Takes the unused column with the least diagonal entry, gives it the next place, and eliminates
 * it. Whatever the values, the places are a permutation. */
INLINE void pivot(vc *m, size_t n, bool from_last, vf *places)
{
    for (size_t i = 0; i < n; i++)
        places[i] = vf_set(-1);
    UNROLL
    for (size_t step = 0; step < n; step++) {
        vf least = vf_set(INFINITY), chosen = vf_set(0);
        UNROLL
        for (size_t i = 0; i < n; i++) {
            const vf value = vf_clamp(m[i * n + i].re, 1e-30F, 1e30F);
            const vmask better = vf_less(places[i], vf_set(0)) & vf_less(value, least);
            least = vf_select(better, value, least);
            chosen = vf_select(better, vf_set((float)i), chosen);
        }
        UNROLL
        for (size_t i = 0; i < n; i++)
            places[i] = vf_select(is_at(chosen, i),
                                  vf_set((float)(from_last ? n - 1 - step : step)), places[i]);
        if (step + 2 >= n)
            continue;
        vc column[MIMOSM_MAX_LAYERS];
        UNROLL
        for (size_t i = 0; i < n; i++) {
            column[i] = m[i * n];
            UNROLL
            for (size_t j = 1; j < n; j++)
                column[i] = vc_select(is_at(chosen, j), entry_of(m, n, i, j), column[i]);
        }
        eliminate(m, n, column, 1 / least);
    }
}

INLINE vf rounded_part(vf x, float step)
{
    return vf_round(vf_clamp(x, -4, 4 - step) * (1 / step)) * step;
}

INLINE void factor(const mimosm_thp_design *d, size_t n, size_t rows, const vf *given, vc *gram)
{
    vc *q = d->q, *b = d->b;
    vf *places = d->places;
    normalise(d, rows * n, q);
    if (given || d->ordering == MIMOSM_ORDER_NONE) {
        for (size_t i = 0; i < n; i++)
            places[i] = given ? given[i] : vf_set((float)i);
    } else {
        const vf least = fill_gram(d, n, rows, q, gram);
        if (d->ordering == MIMOSM_ORDER_VBLAST)
            invert(gram, n, least);
        pivot(gram, n, d->ordering == MIMOSM_ORDER_VBLAST, places);
    }
    for (size_t r = 0; d->ordering != MIMOSM_ORDER_NONE && r < rows; r++) {
        vc row[MIMOSM_MAX_LAYERS];
        for (size_t i = 0; i < n; i++)
            row[i] = q[r * n + i];
        to_order(places, n, row, q + r * n);
    }
    qr_factor(&(qr_factors){n, rows, d->loading, q, d->u, d->inverse, b});
    for (size_t i = 0; i < n; i++)
        for (vc *x = b + i * n + i + 1; x < b + (i + 1) * n; x++)
            *x = d->filter_step ? (vc){rounded_part(x->re, d->filter_step),
                                       rounded_part(x->im, d->filter_step)}
                                : limited(*x);
}

void KERNEL(mimosm_thp_factor)(const mimosm_thp_design *design, const vf *places)
{
    vc small[4 * 4]; /* stays in registers */
    if (design->layers == 4 && design->rows == 4)
        factor(design, 4, 4, places, small);
    else
        factor(design, design->layers, design->rows, places, design->work);
}
