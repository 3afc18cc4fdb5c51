/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/prior_lanes.h"
#include "detection/search_lanes.h"

/* The best candidate of a pass. Its last point is decided only once, from g and v. */
typedef struct {
    vf metric;
    vu label;
    vf g;
    vc v;
} survivor;

/* Where the walk through one combination stands. */
typedef struct {
    const mimosm_pass *pass;
    const vc *gram;
    size_t n_tx;
    const uint8_t *antennas;
    survivor *best; /* of a hard search */
} walk;

INLINE vc gram_of(const walk *w, unsigned row_level, unsigned column_level)
{
    return w->gram[w->antennas[row_level] * w->n_tx + w->antennas[column_level]];
}

INLINE vc cancel(vc z, vc coupling, const mimosm_point *s)
{
    return vc_sub_mul(z, coupling, (vc){vf_set(s->re), vf_set(s->im)});
}

typedef struct {
    vf start, g;
    vc z_listed, z_sliced, coupling;
} listing;

/* Lists a QAM by columns and rows. Each of its bits belongs to one axis, so the minima of those
 * are enough, and most of a point's arithmetic is shared with its column or row. */
INLINE vf weigh_rectangle(const mimosm_slicer *const axes[2], size_t rows, const listing *l,
                          const mimosm_slicer *sliced, mimosm_slice_method method,
                          const slice_gain *gain)
{
    const mimosm_point *re = axes[0]->points, *im = axes[1]->points;
    vf *restrict column_minima = axes[0]->minima, *restrict row_minima = axes[1]->minima;
    vf row_cost[1 << MIMOSM_MAX_SET_BITS / 2], row_least[1 << MIMOSM_MAX_SET_BITS / 2];
    UNROLL
    for (size_t j = 0; j < rows; j++) {
        row_cost[j] = l->g * im[j].half_energy - l->z_listed.im * im[j].im;
        row_least[j] = vf_set(INFINITY);
    }
    for (size_t i = 0, columns = axes[0]->size; i < columns; i++) {
        const vf cost = l->start + l->g * re[i].half_energy - l->z_listed.re * re[i].re;
        const vc v = vc_add_scaled(l->z_sliced, l->coupling, vf_set(-re[i].re));
        vf column_least = vf_set(INFINITY);
        UNROLL
        for (size_t j = 0; j < rows; j++) {
            const vc rest = {v.re + l->coupling.im * im[j].im, v.im - l->coupling.re * im[j].im};
            const vf metric = (cost + row_cost[j]) + slice_cost(sliced, method, gain, rest);
            column_least = vf_min(metric, column_least);
            row_least[j] = vf_min(metric, row_least[j]);
        }
        column_minima[i] = vf_min(column_least, column_minima[i]);
    }
    vf least = vf_set(INFINITY);
    UNROLL
    for (size_t j = 0; j < rows; j++) {
        row_minima[j] = vf_min(row_least[j], row_minima[j]);
        least = vf_min(row_least[j], least);
    }
    return least;
}

/* The last two levels: lists one and slices the other. `start` and `label` are what the levels
 * above contribute, and their points are already cancelled from the two z. */
INLINE vf search_pair(const walk *w, bool soft, mimosm_slice_method method, vf start,
                      uint32_t label, vc z_listed, vc z_sliced)
{
    const unsigned last = w->pass->levels - 1;
    const mimosm_slicer *listed = w->pass->sets[last - 1], *sliced = w->pass->sets[last];
    const vf g = gram_of(w, last - 1, last - 1).re;
    const vc coupling = gram_of(w, last, last - 1);
    const slice_gain gain = prepare_slice(sliced, method, gram_of(w, last, last).re);
    if (soft && w->pass->axes[0]) {
        const listing rectangle = {start, g, z_listed, z_sliced, coupling};
        if (method == MIMOSM_SLICE_AXES && w->pass->axes[1]->size == 4)
            return weigh_rectangle(w->pass->axes, 4, &rectangle, sliced, method, &gain);
        return weigh_rectangle(w->pass->axes, w->pass->axes[1]->size, &rectangle, sliced, method,
                               &gain);
    }
    vf *restrict minima = listed->minima;

    vf least = soft ? vf_set(INFINITY) : w->best->metric;
    vc best_v = soft ? vc_zero() : w->best->v;
    vu best_point = vu_set(0);
    for (size_t i = 0, size = listed->size; i < size; i++) {
        const mimosm_point *s = &listed->points[i];
        const vc v = cancel(z_sliced, coupling, s);
        const vf metric = add_cost(start, s, g, z_listed) + slice_cost(sliced, method, &gain, v);
        if (soft) {
            minima[i] = vf_min(metric, minima[i]);
        } else {
            const vmask better = vf_less(metric, least);
            best_v = vc_select(better, v, best_v);
            best_point = vu_select(better, vu_set(s->label), best_point);
        }
        least = vf_min(metric, least);
    }
    if (!soft) {
        const vmask better = vf_less(least, w->best->metric);
        *w->best = (survivor){least, vu_select(better, best_point | label, w->best->label),
                              vf_select(better, gain.g, w->best->g), best_v};
    }
    return least;
}

INLINE vf search_any_pair(const walk *w, bool soft, vf start, uint32_t label, vc z_listed,
                          vc z_sliced)
{
    switch (w->pass->sets[w->pass->levels - 1]->method) {
    case MIMOSM_SLICE_SILENT:
        return search_pair(w, soft, MIMOSM_SLICE_SILENT, start, label, z_listed, z_sliced);
    case MIMOSM_SLICE_AXES:
        return search_pair(w, soft, MIMOSM_SLICE_AXES, start, label, z_listed, z_sliced);
    case MIMOSM_SLICE_GRID:
        return search_pair(w, soft, MIMOSM_SLICE_GRID, start, label, z_listed, z_sliced);
    case MIMOSM_SLICE_CROSS:
        return search_pair(w, soft, MIMOSM_SLICE_CROSS, start, label, z_listed, z_sliced);
    case MIMOSM_SLICE_MIRROR:
        return search_pair(w, soft, MIMOSM_SLICE_MIRROR, start, label, z_listed, z_sliced);
    case MIMOSM_SLICE_TURN:
        return search_pair(w, soft, MIMOSM_SLICE_TURN, start, label, z_listed, z_sliced);
    default:
        return search_pair(w, soft, MIMOSM_SLICE_LIST, start, label, z_listed, z_sliced);
    }
}

/* Lists the points of `level`, which has two or more levels below it. `z` is indexed by level. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MIMOSM_MAX_LEVELS deep */
static vf descend(const walk *w, bool soft, unsigned level, vf start, uint32_t label, const vc *z)
{
    const unsigned levels = w->pass->levels;
    const mimosm_slicer *set = w->pass->sets[level];
    vf *minima = set->minima;
    vf least = vf_set(INFINITY);
    for (size_t i = 0; i < set->size; i++) {
        const mimosm_point *s = &set->points[i];
        const vf sum = add_cost(start, s, gram_of(w, level, level).re, z[level]);
        vc rest[MIMOSM_MAX_LEVELS];
        for (unsigned below = level + 1; below < levels; below++)
            rest[below] = cancel(z[below], gram_of(w, below, level), s);
        vf metric;
        if (level + 3 < levels)
            metric = descend(w, soft, level + 1, sum, label | s->label, rest);
        else if (soft)
            metric = search_any_pair(w, true, sum, 0, rest[level + 1], rest[level + 2]);
        else
            metric =
                search_any_pair(w, false, sum, label | s->label, rest[level + 1], rest[level + 2]);
        if (soft)
            minima[i] = vf_min(metric, minima[i]);
        least = vf_min(metric, least);
    }
    return least;
}

/* The least metric of one combination. */
INLINE vf search_member(walk *w, bool soft, size_t member, const vc *z)
{
    const mimosm_pass *pass = w->pass;
    const uint8_t *antennas = w->antennas = pass->antennas + member * pass->levels;
    if (pass->levels == 2)
        return search_any_pair(w, soft, vf_set(0), pass->labels[member], z[antennas[0]],
                               z[antennas[1]]);
    vc ordered[MIMOSM_MAX_LEVELS];
    for (unsigned level = 0; level < pass->levels; level++)
        ordered[level] = z[antennas[level]];
    /* Copies, so that the common case above can stay in registers. */
    survivor best = soft ? (survivor){0} : *w->best;
    const walk deep = {pass, w->gram, w->n_tx, antennas, &best};
    const vf least = descend(&deep, soft, 0, vf_set(0), pass->labels[member], ordered);
    if (!soft)
        *w->best = best;
    return least;
}

typedef struct {
    vf metric;
    vu label;
} decision;

INLINE decision better_of(decision a, decision b)
{
    return (decision){vf_min(b.metric, a.metric),
                      vu_select(vf_less(b.metric, a.metric), b.label, a.label)};
}

/* A pass whose two sets are squares. Turning a listed corner only swaps and negates the parts of
 * two products, and the best sliced corner is the larger part of a third. */
INLINE survivor search_squares(const mimosm_pass *pass, size_t n_tx, const vc *z)
{
    const mimosm_point *listed = pass->sets[0]->corners, *sliced = pass->sets[1]->corners;
    const vc s = {vf_set(listed->re), vf_set(listed->im)},
             t = {vf_set(sliced->re), vf_set(sliced->im)}, both = vc_conj_mul(t, s);
    const vc *gram = z + n_tx;
    vf most = vf_set(-INFINITY);
    vu label = vu_set(0), turns = vu_set(0);
    vc best_z = vc_zero(), best_coupling = vc_zero();
    for (size_t member = 0; member < pass->members; member++) {
        const size_t a = pass->antennas[2 * member], b = pass->antennas[2 * member + 1];
        const vc coupling = gram[b * n_tx + a], own = vc_conj_mul(s, z[a]),
                 w = vc_conj_mul(t, z[b]), d = vc_mul(coupling, both);
        const vf leads[4] = {vf_larger_size(w.re - d.re, w.im - d.im) + own.re,
                             vf_larger_size(w.re + d.im, w.im - d.re) + own.im,
                             vf_larger_size(w.re + d.re, w.im + d.im) - own.re,
                             vf_larger_size(w.re - d.im, w.im + d.re) - own.im};
        const vf first = vf_max(leads[1], leads[0]), second = vf_max(leads[3], leads[2]),
                 lead = vf_max(second, first) - gram[a * n_tx + a].re * listed->half_energy -
                        gram[b * n_tx + b].re * sliced->half_energy;
        const vu turn = vu_select(vf_less(first, second),
                                  vu_select(vf_less(leads[2], leads[3]), vu_set(3), vu_set(2)),
                                  vu_select(vf_less(leads[0], leads[1]), vu_set(1), vu_set(0)));
        const vmask better = vf_less(most, lead);
        most = vf_max(lead, most);
        label = vu_select(better, vu_set(pass->labels[member]), label);
        turns = vu_select(better, turn, turns);
        best_z = vc_select(better, z[b], best_z);
        best_coupling = vc_select(better, coupling, best_coupling);
    }
    vc point = s;
    vu point_label = vu_set(listed->label);
    UNROLL
    for (unsigned turn = 1; turn < 4; turn++) {
        const vmask here = vu_equal(turns, vu_set(turn));
        point = vc_select(here, (vc){vf_set(listed[turn].re), vf_set(listed[turn].im)}, point);
        point_label = vu_select(here, vu_set(listed[turn].label), point_label);
    }
    /* All corners have one energy, so any g will do for slicing. */
    return (survivor){-most, label | point_label, vf_set(0),
                      vc_sub_mul(best_z, best_coupling, point)};
}

static decision decide_slot(const mimosm_pass *pass, size_t n_tx, const vc *statistic)
{
    decision best = {vf_set(INFINITY), {0}};
    for (; pass; pass = pass->next) {
        survivor own = {vf_set(INFINITY), vu_set(0), vf_set(0), vc_zero()};
        walk w = {pass, statistic + n_tx, n_tx, NULL, &own};
        if (pass->levels == 2 && pass->sets[0]->is_square && pass->sets[1]->is_square)
            own = search_squares(pass, n_tx, statistic);
        else
            for (size_t member = 0; member < pass->members; member++)
                search_member(&w, false, member, statistic);
        const vu last = slice_label(pass->sets[pass->levels - 1], own.g, own.v);
        best = better_of(best, (decision){own.metric, own.label | last});
    }
    return best;
}

/* Fills `bits`, indexed by label position, and returns the least metric of all. */
static vf weigh_slot(const mimosm_pass *pass, size_t n_tx, const vc *statistic, unsigned n_bits,
                     bit_minima *restrict bits)
{
    for (unsigned bit = 0; bit < n_bits; bit++)
        bits[bit] = no_minima();
    for (; pass; pass = pass->next) {
        for (const mimosm_slicer *const *set = pass->weighed; *set; set++) {
            vf *minima = (*set)->minima;
            for (size_t i = 0, size = (*set)->size; i < size; i++)
                minima[i] = vf_set(INFINITY);
        }
        walk w = {pass, statistic + n_tx, n_tx, NULL, NULL};
        for (size_t member = 0; member < pass->members; member++)
            weigh_fixed_bits(pass, member, search_member(&w, true, member, statistic), bits);
        fold_sets(pass, bits);
    }
    return vf_min(bits[0].of[0], bits[0].of[1]);
}

vu KERNEL(mimosm_search_hard)(const mimosm_search *search, const vc *statistics)
{
    const size_t n_tx = search->n_tx;
    decision best = {vf_set(INFINITY), {0}};
    if (search->terms) {
        const vf *metrics = list_labels(search, statistics);
        for (uint32_t label = 0; label < 1U << search->bits; label++)
            best = better_of(best, (decision){metrics[label], vu_set(label)});
    } else if (search->passes[1]) {
        for (uint32_t order = 0; order < 2; order++) {
            const size_t size = mimosm_statistic_size(n_tx);
            const decision p = decide_slot(search->passes[0], n_tx, statistics + order * size);
            const decision t =
                decide_slot(search->passes[1], n_tx, statistics + (1 - order) * size);
            const vu label =
                order << (search->bits - 1) | p.label << search->part_bits[1] | t.label;
            best = better_of(best, (decision){p.metric + t.metric, label});
        }
    } else {
        best = decide_slot(search->passes[0], n_tx, statistics);
    }
    return search->unlabel ? vu_lookup(search->unlabel, (vi)best.label) : best.label;
}

/* `costs` is NULL without priors. */
INLINE vf weigh_any_slot(const mimosm_pass *pass, size_t n_tx, const vc *statistic, unsigned n_bits,
                         const bit_costs *costs, bit_minima *bits)
{
    return costs ? KERNEL(mimosm_weigh_slot_with_priors)(pass, n_tx, statistic, n_bits, costs, bits)
                 : weigh_slot(pass, n_tx, statistic, n_bits, bits);
}

/* Given the order the slots are independent, so a bit's minimum in one adds the other's least. */
static void weigh_ordered_pair(const mimosm_search *search, const vc *statistics,
                               const bit_costs *costs, bit_minima *bits)
{
    const size_t n_tx = search->n_tx, size = mimosm_statistic_size(n_tx);
    const unsigned top = search->bits - 1, low_bits = search->part_bits[1];
    for (unsigned bit = 0; bit < top; bit++)
        bits[bit] = no_minima();
    for (size_t order = 0; order < 2; order++) {
        bit_minima own[MIMOSM_MAX_SEARCH_BITS];
        const vf p =
            weigh_any_slot(search->passes[0], n_tx, statistics + order * size, search->part_bits[0],
                           costs ? costs + low_bits : NULL, own + low_bits);
        const vf t = weigh_any_slot(search->passes[1], n_tx, statistics + (1 - order) * size,
                                    low_bits, costs, own);
        const vf cost = costs ? costs[top].of[order] : vf_set(0);
        bits[top].of[order] = p + t + cost;
        for (unsigned bit = 0; bit < top; bit++)
            for (size_t value = 0; value < 2; value++)
                bits[bit].of[value] = vf_min(own[bit].of[value] + (bit < low_bits ? p : t) + cost,
                                             bits[bit].of[value]);
    }
}

INLINE void weigh(const mimosm_search *search, const vc *statistics, const bit_costs *costs,
                  vf *margins)
{
    bit_minima bits[MIMOSM_MAX_SEARCH_BITS];
    if (search->terms) {
        vf *metrics = list_labels(search, statistics);
        if (costs)
            add_label_costs(metrics, search->bits, costs);
        for (unsigned bit = search->bits; bit-- > 0;)
            bits[bit] = fold_top_bit(metrics, bit, no_minima());
    } else if (search->passes[1]) {
        weigh_ordered_pair(search, statistics, costs, bits);
    } else {
        weigh_any_slot(search->passes[0], search->n_tx, statistics, search->bits, costs, bits);
    }
    for (unsigned bit = 0; bit < search->bits; bit++)
        margins[search->bits - 1 - bit] = bits[bit].of[0] - bits[bit].of[1];
}

void KERNEL(mimosm_search_soft)(const mimosm_search *search, const vc *statistics, vf *margins)
{
    weigh(search, statistics, NULL, margins);
}

void KERNEL(mimosm_search_with_priors)(const mimosm_search *search, const vc *statistics,
                                       const vf *priors, vf *margins)
{
    bit_costs costs[MIMOSM_MAX_SEARCH_BITS];
    costs_of_priors(priors, search->bits, costs);
    weigh(search, statistics, costs, margins);
}
