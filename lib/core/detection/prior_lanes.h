/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Priors on the bits of a label, as costs that add to a metric. */
#pragma once

#include "base/lanes_io.h"
#include "detection/search.h"
#include "detection/slicer_lanes.h"

/* What each value of a bit costs. The likelier one is free, which keeps the best metrics small. */
typedef struct {
    vf of[2];
} bit_costs;

/* NaN counts as 0. */
INLINE vf limited_prior(vf prior)
{
    const float limit = 1000;
    return vf_keep(vf_less(vf_set(-1), vf_abs(prior)), vf_clamp(prior, -limit, limit));
}

/* `unit` is what one unit of ln P is worth as a metric. */
static inline void load_label_priors(const float *from, size_t bits, unsigned count, float unit,
                                     vf *priors)
{
    load_rows(from, bits, bits, count, priors);
    for (size_t bit = 0; bit < bits; bit++)
        priors[bit] = limited_prior(priors[bit]) * unit;
}

/* Priors have the most significant bit first, and costs the least. */
INLINE void costs_of_priors(const vf *priors, size_t bits, bit_costs *costs)
{
    for (size_t bit = 0; bit < bits; bit++)
        costs[bits - 1 - bit] =
            (bit_costs){{vf_max(priors[bit], vf_set(0)), vf_max(-priors[bit], vf_set(0))}};
}

/* Of the bits of `label` that are in `mask`. */
INLINE vf label_cost(const bit_costs *costs, uint32_t mask, uint32_t label)
{
    vf sum = vf_set(0);
    for (; mask; mask &= mask - 1)
        sum += costs[__builtin_ctz(mask)].of[label >> __builtin_ctz(mask) & 1];
    return sum;
}

/* Turns the costs of indices of `bit` bits into those with one more bit on top. */
INLINE void add_top_bit(vf *sums, unsigned bit, bit_costs top)
{
    for (size_t i = 0, half = (size_t)1 << bit; i < half; i++) {
        sums[half + i] = sums[i] + top.of[1];
        sums[i] += top.of[0];
    }
}

static inline void add_label_costs(vf *metrics, unsigned bits, const bit_costs *costs)
{
    enum { TABLE_BITS = 4 };
    const unsigned low_bits = bits < TABLE_BITS ? bits : TABLE_BITS;
    const uint32_t size = 1U << bits, step = 1U << low_bits;
    vf low[1 << TABLE_BITS];
    low[0] = vf_set(0);
    for (unsigned bit = 0; bit < low_bits; bit++)
        add_top_bit(low, bit, costs[bit]);
    for (uint32_t first = 0; first < size; first += step) {
        const vf high = label_cost(costs, size - step, first);
        for (uint32_t i = 0; i < step; i++)
            metrics[first + i] += high + low[i];
    }
}

/* Fills `bits`, indexed by label position, and returns the least metric of all. */
vf KERNEL(mimosm_weigh_slot_with_priors)(const mimosm_pass *pass, size_t n_tx, const vc *statistic,
                                         unsigned n_bits, const bit_costs *costs, bit_minima *bits);
