/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two streams of square QAM, wholly in registers. Label bits go round the antennas, so bit i of
 * stream a's index has its margin at lowest[−a − 2i]. */
#pragma once

#include "detection/demap_lanes.h"

/* With levels at ±1 and ±3: how far the best one's cost lies below g/2. */
INLINE vf best_level_lead(vf v, vf four_g)
{
    v = vf_abs(v);
    return vf_max(3 * v - four_g, v);
}

/* `leads` are the best with each of the levels −3, −1, 1 and 3. */
INLINE void put_axis_margins(const vf leads[4], vf *margin)
{
    margin[0] = vf_max(leads[0], leads[1]) - vf_max(leads[2], leads[3]);
    margin[-4] = vf_max(leads[0], leads[3]) - vf_max(leads[1], leads[2]);
}

/* The exact max-log margins of one 16-QAM stream: it lists that one's points, and slices the other.
 * All is on the grid of odd integers. */
INLINE void weigh_16qam(vf g, vc z, vf other_g, vc other_z, vc coupling, vf *lowest)
{
    static const float levels[4] = {-3, -1, 1, 3};
    const vf four_g = 4 * other_g;
    vf own[2][4], columns[4], rows[4];
    UNROLL
    for (size_t i = 0; i < 4; i++) {
        own[0][i] = i % 3 ? levels[i] * z.re : levels[i] * z.re - 4 * g;
        own[1][i] = i % 3 ? levels[i] * z.im : levels[i] * z.im - 4 * g;
    }
    UNROLL
    for (size_t i = 0; i < 4; i++) {
        const vc v = vc_add_scaled(other_z, coupling, vf_set(-levels[i]));
        UNROLL
        for (size_t j = 0; j < 4; j++) {
            const vf lead = best_level_lead(v.re + levels[j] * coupling.im, four_g) +
                            best_level_lead(v.im - levels[j] * coupling.re, four_g);
            columns[i] = j ? vf_max(lead + own[1][j], columns[i]) : lead + own[1][j];
            rows[j] = i ? vf_max(lead + own[0][i], rows[j]) : lead + own[0][i];
        }
    }
    UNROLL
    for (size_t i = 0; i < 4; i++) {
        columns[i] += own[0][i];
        rows[i] += own[1][i];
    }
    put_axis_margins(columns, lowest);
    put_axis_margins(rows, lowest - 2);
}

/* The scalar channels that ZF or MMSE leave of a 2×2 one, as in linear_kernel.c. By Cauchy and
 * Binet's formula every term has det H or a loading in it, so nothing cancels that QR would keep.
 * Returns the lanes of full rank. */
INLINE vmask equalise_2x2(const vc h[4], const vc y[2], const float loading[2], vf g[2], vc z[2])
{
    const vc det = vc_sub_mul(vc_mul(h[0], h[3]), h[1], h[2]);
    const vc adjugate[2] = {vc_sub_mul(vc_mul(h[3], y[0]), h[1], y[1]),
                            vc_sub_mul(vc_mul(h[0], y[1]), h[2], y[0])};
    vf powers[2];
    UNROLL
    for (size_t a = 0; a < 2; a++)
        powers[a] = vc_add_norm(vc_norm(h[a]), h[2 + a]);
    UNROLL
    for (size_t a = 0; a < 2; a++) {
        const vf inverse = 1 / (powers[1 - a] + loading[1 - a]), share = loading[1 - a] * inverse;
        const vc ratio = vc_scale(det, inverse),
                 matched = vc_add_conj_mul(vc_conj_mul(h[a], y[0]), h[2 + a], y[1]);
        g[a] = share * powers[a] + ratio.re * det.re + ratio.im * det.im;
        z[a] = vc_add_conj_mul(vc_scale(matched, share), ratio, adjugate[a]);
    }
    return vf_less(1e-10F * powers[1], g[1] + loading[1]);
}
