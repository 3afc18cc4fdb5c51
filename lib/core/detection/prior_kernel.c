/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search of one slot with priors. It lists the points of every antenna. The two axes of the
 * last one's QAM do not disturb each other, so they cost the sum of their levels. */
#include "detection/prior_lanes.h"
#include "detection/search_lanes.h"

enum { MAX_AXIS_LEVELS = 1 << MIMOSM_MAX_SET_BITS / 2 };

/* Where the walk through one combination stands. */
typedef struct {
    const mimosm_pass *pass;
    const vc *gram;
    size_t n_tx;
    const uint8_t *antennas;
} prior_walk;

INLINE vc coupling_of(const prior_walk *w, unsigned row_level, unsigned column_level)
{
    return w->gram[w->antennas[row_level] * w->n_tx + w->antennas[column_level]];
}

/* Each of these lowers the minima of the last antenna, and returns its least metric. */
INLINE vf try_points(const mimosm_slicer *set, const vf *costs, vf start, vf g, vc z)
{
    vf *restrict minima = set->minima, least = vf_set(INFINITY);
    for (size_t i = 0, size = set->size; i < size; i++) {
        const vf metric = add_cost(start + costs[i], &set->points[i], g, z);
        minima[i] = vf_min(metric, minima[i]);
        least = vf_min(metric, least);
    }
    return least;
}

INLINE vf try_axes(const mimosm_slicer *const axes[2], void *const costs[2], size_t columns,
                   size_t rows, vf start, vf g, vc z)
{
    const size_t sizes[2] = {columns, rows};
    vf metrics[2][MAX_AXIS_LEVELS], least[2];
    UNROLL
    for (size_t axis = 0; axis < 2; axis++) {
        const mimosm_point *points = axes[axis]->points;
        least[axis] = vf_set(INFINITY);
        UNROLL
        for (size_t i = 0; i < sizes[axis]; i++) {
            metrics[axis][i] = ((const vf *)costs[axis])[i] + g * points[i].half_energy -
                               (axis ? z.im * points[i].im : z.re * points[i].re);
            least[axis] = vf_min(metrics[axis][i], least[axis]);
        }
    }
    UNROLL
    for (size_t axis = 0; axis < 2; axis++) {
        vf *restrict minima = axes[axis]->minima;
        UNROLL
        for (size_t i = 0; i < sizes[axis]; i++)
            minima[i] = vf_min(start + least[1 - axis] + metrics[axis][i], minima[i]);
    }
    return start + least[0] + least[1];
}

/* Lists the points of `level` and those below it. `z` is indexed by level, and has the points of
 * the levels above cancelled. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MIMOSM_MAX_LEVELS deep */
static vf list_level(const prior_walk *w, unsigned level, vf start, const vc *z)
{
    const mimosm_pass *pass = w->pass;
    const unsigned last = pass->levels - 1;
    const mimosm_slicer *set = pass->weighed[level], *const *axes = pass->weighed + last;
    const vf *costs = pass->costs[level], g = coupling_of(w, level, level).re,
             last_g = coupling_of(w, last, last).re;
    const vc coupling = coupling_of(w, last, level);
    vf *minima = set->minima, least = vf_set(INFINITY);
    for (size_t i = 0; i < set->size; i++) {
        const vc s = {vf_set(set->points[i].re), vf_set(set->points[i].im)};
        const vf sum = add_cost(start + costs[i], &set->points[i], g, z[level]);
        const vc v = vc_sub_mul(z[last], coupling, s);
        vf metric;
        if (level + 1 < last) {
            vc rest[MIMOSM_MAX_LEVELS];
            for (unsigned below = level + 1; below < last; below++)
                rest[below] = vc_sub_mul(z[below], coupling_of(w, below, level), s);
            rest[last] = v;
            metric = list_level(w, level + 1, sum, rest);
        } else if (!axes[1]) {
            metric = try_points(axes[0], pass->costs[last], sum, last_g, v);
        } else if (axes[0]->size == 4 && axes[1]->size == 4) {
            metric = try_axes(axes, pass->costs + last, 4, 4, sum, last_g, v);
        } else {
            metric =
                try_axes(axes, pass->costs + last, axes[0]->size, axes[1]->size, sum, last_g, v);
        }
        minima[i] = vf_min(metric, minima[i]);
        least = vf_min(metric, least);
    }
    return least;
}

static void begin_pass(const mimosm_pass *pass, const bit_costs *costs)
{
    for (size_t k = 0; pass->weighed[k]; k++) {
        const mimosm_slicer *set = pass->weighed[k];
        vf *minima = set->minima, *sums = pass->costs[k];
        for (size_t i = 0; i < set->size; i++)
            minima[i] = vf_set(INFINITY);
        sums[0] = vf_set(0);
        for (unsigned bit = 0; bit < set->bits; bit++)
            add_top_bit(sums, bit, costs[set->position[bit]]);
    }
}

vf KERNEL(mimosm_weigh_slot_with_priors)(const mimosm_pass *pass, size_t n_tx, const vc *statistic,
                                         unsigned n_bits, const bit_costs *costs, bit_minima *bits)
{
    for (unsigned bit = 0; bit < n_bits; bit++)
        bits[bit] = no_minima();
    for (; pass; pass = pass->next) {
        begin_pass(pass, costs);
        for (size_t member = 0; member < pass->members; member++) {
            const prior_walk w = {pass, statistic + n_tx, n_tx,
                                  pass->antennas + member * pass->levels};
            vc z[MIMOSM_MAX_LEVELS];
            for (unsigned level = 0; level < pass->levels; level++)
                z[level] = statistic[w.antennas[level]];
            const vf fixed = label_cost(costs, pass->fixed_soft_bits, pass->labels[member]);
            weigh_fixed_bits(pass, member, list_level(&w, 0, fixed, z), bits);
        }
        fold_sets(pass, bits);
    }
    return vf_min(bits[0].of[0], bits[0].of[1]);
}
