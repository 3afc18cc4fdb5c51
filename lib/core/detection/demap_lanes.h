/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Max-log margins of one symbol, from the statistic of a scalar channel: its gain g, and z. */
#pragma once

#include "detection/slicer_lanes.h"

/* One axis of Gray QAM, for levels at the odd integers. The first bit is the sign; folding the axis
 * about the middle of its upper half makes the next bit the sign. */
INLINE void demap_axis(vf g, vf v, size_t bits, vf *margin, ptrdiff_t step)
{
    UNROLL
    for (size_t bit = 0; bit < bits; bit++, margin += step) {
        const unsigned half = 1U << (bits - 1 - bit); /* levels above 0 */
        const vf size = vf_abs(v);
        /* The cost of level −1 less that of the best level t. */
        vf lead = 2 * size;
        UNROLL
        for (unsigned t = 3; t < 2 * half; t += 2)
            lead = vf_max(lead, size * (float)(t + 1) - g * (0.5F * (float)(t * t - 1)));
        *margin = half == 1 ? -2 * v : vf_flip(-lead, v);
        v = g * (float)half - size;
    }
}

/* Square QAM of `bits` per axis. Index bit i has its margin at lowest[−i·spacing]. */
INLINE void demap_square(const mimosm_slicer *set, size_t bits, vf g, vc z, vf *lowest,
                         size_t spacing)
{
    g *= set->unit * set->unit;
    demap_axis(g, z.re * set->unit, bits, lowest, -2 * (ptrdiff_t)spacing);
    demap_axis(g, z.im * set->unit, bits, lowest - spacing, -2 * (ptrdiff_t)spacing);
}

/* Any set. Index bit i has its margin at lowest[−position[i]]. */
INLINE void demap_listed(const mimosm_slicer *set, vf g, vc z, vf *lowest)
{
    vf *costs = set->minima;
    for (size_t i = 0; i < set->size; i++)
        costs[i] = add_cost(vf_set(0), &set->points[i], g, z);
    for (unsigned bit = set->bits; bit-- > 0;) {
        const bit_minima least = fold_top_bit(costs, bit, no_minima());
        *(lowest - set->position[bit]) = least.of[0] - least.of[1];
    }
}
