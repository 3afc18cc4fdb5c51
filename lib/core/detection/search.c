/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Plans the search of a codebook. */
#include "detection/search.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>

enum { MAX_TERMS = 1 << 23 };

typedef struct {
    mimosm_pool *pool;
    const mimosm_codebook *codebook; /* a single-slot one, or a part */
    double scale;
    mimosm_search_kind kind;
    mimosm_pass **end; /* of the list of passes */
    bool coupled[MIMOSM_MAX_ANTENNAS][MIMOSM_MAX_ANTENNAS];
} planner;

/* A set, and which of a combination's antennas sends it. */
typedef struct {
    const mimosm_slicer *set;
    unsigned place;
    const mimosm_slicer *axes[2]; /* only for a rectangular QAM */
} level;

static mimosm_pass *add_pass(planner *plan, const mimosm_layout *layout, const level *levels,
                             unsigned n_levels, uint32_t more_bits)
{
    const mimosm_codebook *codebook = plan->codebook;
    const mimosm_combination *first = codebook->combinations;
    const mimosm_combination *end = first + codebook->n_combinations;
    size_t members = 0;
    for (const mimosm_combination *c = first; c < end; c++)
        members += c->layout == layout;

    mimosm_pass *pass = mimosm_pool_alloc(plan->pool, 1, sizeof *pass);
    uint8_t *antennas = mimosm_pool_alloc(plan->pool, members, n_levels);
    uint32_t *labels = mimosm_pool_alloc(plan->pool, members, sizeof *labels);
    if (plan->pool->failed)
        return NULL;
    *pass = (mimosm_pass){
        .levels = n_levels, .members = members, .antennas = antennas, .labels = labels};
    for (unsigned k = 0; k < n_levels; k++)
        pass->sets[k] = levels[k].set;
    for (const mimosm_combination *c = first; c < end; c++) {
        if (c->layout != layout)
            continue;
        *labels++ = c->selector << (codebook->bits - codebook->selector_bits) | more_bits;
        for (unsigned k = 0; k < n_levels; k++) {
            antennas[k] = c->antennas[levels[k].place];
            for (unsigned j = 0; j < k; j++)
                plan->coupled[antennas[j]][antennas[k]] = plan->coupled[antennas[k]][antennas[j]] =
                    true;
        }
        antennas += n_levels;
    }
    if (members) {
        *plan->end = pass;
        plan->end = &pass->next;
    }
    return pass;
}

/* Makes a pass keep minima for its listed levels from `first` on, and for these fixed bits. */
static void weigh_levels(mimosm_pass *pass, const level *levels, unsigned first, uint32_t fixed)
{
    if (!pass)
        return;
    const mimosm_slicer **weighed = pass->weighed;
    for (; first + 2 < pass->levels; first++)
        *weighed++ = levels[first].set;
    pass->axes[0] = levels[first].axes[0];
    pass->axes[1] = levels[first].axes[1];
    weighed[0] = pass->axes[0] ? pass->axes[0] : levels[first].set;
    weighed[1] = pass->axes[1];
    pass->fixed_soft_bits = fixed;
}

/* Makes a pass keep costs and minima for all its levels, and for the last one axis by axis. */
static void weigh_with_priors(planner *plan, mimosm_pass *pass, const level *levels,
                              unsigned n_levels, uint32_t fixed)
{
    if (!pass)
        return;
    for (unsigned k = 0; k < n_levels; k++) {
        const bool by_axis = k + 1 == n_levels && levels[k].axes[0];
        pass->weighed[k] = by_axis ? levels[k].axes[0] : levels[k].set;
        pass->weighed[k + 1] = by_axis ? levels[k].axes[1] : NULL;
    }
    for (unsigned k = 0; pass->weighed[k]; k++)
        pass->costs[k] = mimosm_pool_real_lanes(plan->pool, pass->weighed[k]->size);
    pass->fixed_soft_bits = fixed;
}

/* `more_bits` are label bits that these sets leave fixed, beside the combination's own. */
static void add_passes(planner *plan, const mimosm_layout *layout, level *levels, unsigned n_levels,
                       uint32_t more_bits)
{
    if (plan->pool->failed)
        return;
    /* Slicing costs little whatever the size, so the largest set goes last. */
    uint32_t fixed = (uint32_t)((UINT64_C(1) << plan->codebook->bits) - 1);
    for (unsigned k = 0; k < n_levels; k++) {
        const level moved = levels[k];
        unsigned place = k;
        for (; place > 0 && levels[place - 1].set->size > moved.set->size; place--)
            levels[place] = levels[place - 1];
        levels[place] = moved;
        fixed &= ~moved.set->points[moved.set->size - 1].label;
    }
    if (plan->kind != MIMOSM_SEARCH_SOFT) {
        mimosm_pass *pass = add_pass(plan, layout, levels, n_levels, more_bits);
        if (plan->kind == MIMOSM_SEARCH_PRIORS)
            weigh_with_priors(plan, pass, levels, n_levels, fixed);
        return;
    }
    if (levels[n_levels - 2].set->bits)
        weigh_levels(add_pass(plan, layout, levels, n_levels, more_bits), levels, 0, 0);
    const level sliced = levels[n_levels - 1];
    levels[n_levels - 1] = levels[n_levels - 2];
    levels[n_levels - 2] = sliced;
    weigh_levels(add_pass(plan, layout, levels, n_levels, more_bits), levels, n_levels - 2, fixed);
}

/* One axis of the points of the layout's QAM `k` whose index has `value` in the bits of `mask`. */
static const mimosm_slicer *axis_slicer(planner *plan, const mimosm_layout *layout, unsigned k,
                                        unsigned axis, unsigned mask, unsigned value)
{
    const mimosm_point_set *set = layout->sets[k];
    uint16_t in_index[MIMOSM_MAX_SET_BITS], in_label[MIMOSM_MAX_SET_BITS];
    unsigned bits = 0;
    for (unsigned bit = axis; bit < set->bits; bit += 2) {
        in_index[bits] = (uint16_t)bit;
        in_label[bits] = layout->position[k][bit];
        bits += !(mask >> bit & 1);
    }
    double complex points[1 << MIMOSM_MAX_SET_BITS / 2];
    for (unsigned i = 0; i < 1U << bits; i++) {
        unsigned index = value;
        for (unsigned bit = 0; bit < bits; bit++)
            index |= (i >> bit & 1) << in_index[bit];
        points[i] = axis ? cimag(set->points[index]) * I : creal(set->points[index]);
    }
    return mimosm_slicer_create(plan->pool, points, bits, in_label, plan->scale);
}

/* Searches a lone QAM as a real set and an imaginary one. A cross is four such products, told
 * apart by the index bits that decide its fold. */
static void add_split_qam(planner *plan, const mimosm_layout *layout)
{
    static const unsigned whole[][2] = {{0, 0}}, cross[][2] = {{4, 0}, {20, 4}, {28, 20}, {28, 28}};
    const bool folded = mimosm_is_cross(layout->sets[0]);
    for (unsigned piece = 0; piece < (folded ? 4U : 1U); piece++) {
        const unsigned mask = (folded ? cross : whole)[piece][0];
        const unsigned value = (folded ? cross : whole)[piece][1];
        level levels[2] = {
            {.set = axis_slicer(plan, layout, 0, 0, mask, value)},
            {.set = axis_slicer(plan, layout, 0, 1, mask, value), .place = layout->n_antennas - 1}};
        add_passes(plan, layout, levels, 2, value);
    }
}

static void add_layout(planner *plan, const mimosm_layout *layout)
{
    const bool alone = layout->n_sets == 1, soft = plan->kind != MIMOSM_SEARCH_HARD;
    if (layout->spread == MIMOSM_SPLIT_AXES ||
        (alone && plan->kind == MIMOSM_SEARCH_SOFT && layout->sets[0]->qam && layout->bits > 4)) {
        add_split_qam(plan, layout);
        return;
    }
    level levels[MIMOSM_MAX_LEVELS];
    unsigned n_levels = 0;
    if (alone) /* every pass has two levels, so a silent one fills in */
        levels[n_levels++] = (level){.set = mimosm_slicer_create(plan->pool, (double complex[]){0},
                                                                 0, layout->position[0], 1)};
    for (unsigned k = 0; k < layout->n_sets; k++, n_levels++) {
        const mimosm_point_set *set = layout->sets[k];
        levels[n_levels] = (level){.set = mimosm_slicer_create(plan->pool, set->points, set->bits,
                                                               layout->position[k], plan->scale),
                                   .place = k};
        for (unsigned axis = 0;
             soft && set->qam && !mimosm_is_cross(set) && set->bits > 2 && axis < 2; axis++)
            levels[n_levels].axes[axis] = axis_slicer(plan, layout, k, axis, 0, 0);
    }
    add_passes(plan, layout, levels, n_levels, 0);
}

static bool check_slices(const mimosm_codebook *codebook, mimosm_error *error)
{
    double slices = 0;
    for (size_t c = 0; c < codebook->n_combinations; c++) {
        const mimosm_layout *layout = codebook->combinations[c].layout;
        unsigned sliced = 0;
        for (unsigned k = 0; k < layout->n_sets; k++)
            sliced = layout->sets[k]->bits > sliced ? layout->sets[k]->bits : sliced;
        slices +=
            ldexp(1, (int)(layout->bits -
                           (layout->spread == MIMOSM_SPLIT_AXES ? (sliced + 1) / 2 : sliced)));
    }
    return slices <= 1 << MIMOSM_MAX_SLICES_LOG2 ||
           mimosm_fail(error,
                       "codebook \"%.40s\" is too large to search: it takes 2^%.0f slices per "
                       "codeword, and the limit is 2^%d. Use fewer active antennas or a smaller "
                       "constellation; linear_detector takes smx of any size",
                       codebook->name, ceil(log2(slices)), MIMOSM_MAX_SLICES_LOG2);
}

/* Appends the terms of Re(conj(weight)·statistic[entry]). With `terms` NULL, it only counts. */
static size_t add_terms(mimosm_term *terms, size_t count, size_t entry, double complex weight)
{
    const double parts[2] = {creal(weight), cimag(weight)};
    for (size_t part = 0; part < 2; part++) {
        if (parts[part] != 0 && terms)
            terms[count] = (mimosm_term){(uint32_t)(2 * entry + part), (float)parts[part]};
        count += parts[part] != 0;
    }
    return count;
}

static size_t add_codeword(planner *plan, const double complex *x, mimosm_term *terms, size_t count)
{
    const size_t n_tx = plan->codebook->n_tx;
    for (size_t slot = 0; slot < plan->codebook->slots; slot++, x += n_tx) {
        const size_t z = slot * mimosm_statistic_size(n_tx), gram = z + n_tx;
        for (size_t a = 0; a < n_tx; a++) {
            if (x[a] == 0)
                continue;
            count = add_terms(terms, count, z + a, -x[a]);
            count = add_terms(terms, count, gram + a * n_tx + a, creal(x[a] * conj(x[a])) / 2);
            for (size_t c = a + 1; c < n_tx; c++) {
                count = add_terms(terms, count, gram + a * n_tx + c, x[a] * conj(x[c]));
                plan->coupled[a][c] |= x[c] != 0;
            }
        }
    }
    return count;
}

/* For codebooks without structure, and for soft bits under a joint labelling. */
static bool plan_listing(mimosm_search *search, planner *plan, mimosm_error *error)
{
    const size_t size = (size_t)1 << search->bits;
    double complex x[MIMOSM_MAX_SLOTS * MIMOSM_MAX_ANTENNAS];
    size_t count = 0;
    for (size_t label = 0; label < size; label++) {
        mimosm_codebook_codeword(plan->codebook, label, x);
        count = add_codeword(plan, x, NULL, count);
        if (count > MAX_TERMS)
            return mimosm_fail(error,
                               "codebook is too large to search: codewords x slots x (active "
                               "antennas + 1)^2 must stay under about %d%s",
                               MAX_TERMS, plan->codebook->code ? "; ostbc_combiner takes it" : "");
    }
    search->terms = mimosm_pool_alloc(plan->pool, count, sizeof *search->terms);
    search->ends = mimosm_pool_alloc(plan->pool, size, sizeof *search->ends);
    search->metrics = mimosm_pool_real_lanes(plan->pool, size);
    count = 0;
    for (size_t label = 0; !plan->pool->failed && label < size; label++) {
        mimosm_codebook_codeword(plan->codebook, label, x);
        count = add_codeword(plan, x, search->terms, count);
        search->ends[label] = (uint32_t)count;
    }
    return true;
}

static bool plan_slicing(mimosm_search *search, planner *plan, mimosm_error *error)
{
    const mimosm_codebook *whole = plan->codebook;
    const bool pair = whole->form == MIMOSM_ORDERED_PAIR;
    for (unsigned part = 0; part < (pair ? 2U : 1U); part++) {
        plan->codebook = pair ? whole->parts[part] : whole;
        plan->end = &search->passes[part];
        search->part_bits[part] = plan->codebook->bits;
        if (!check_slices(plan->codebook, error))
            return false;
        for (const mimosm_layout *layout = plan->codebook->layouts; layout; layout = layout->next)
            add_layout(plan, layout);
    }
    if (!whole->relabel)
        return true;
    search->unlabel = mimosm_pool_alloc(plan->pool, (size_t)1 << whole->bits, sizeof(uint32_t));
    for (uint32_t label = 0; search->unlabel && label < 1U << whole->bits; label++)
        search->unlabel[whole->relabel[label]] = label;
    return true;
}

bool mimosm_search_init(mimosm_search *search, mimosm_pool *pool, const mimosm_codebook *codebook,
                        mimosm_search_kind kind, mimosm_error *error)
{
    const unsigned n_tx = codebook->n_tx;
    *search = (mimosm_search){.bits = codebook->bits, .n_tx = n_tx, .slots = codebook->slots};
    planner plan = {
        .pool = pool, .codebook = codebook, .scale = 1 / sqrt(codebook->energy), .kind = kind};
    const bool listed = kind == MIMOSM_SEARCH_LIST || codebook->table || codebook->code ||
                        (kind != MIMOSM_SEARCH_HARD && codebook->relabel) ||
                        (codebook->layouts && codebook->layouts->spread == MIMOSM_BOTH_ANTENNAS);
    if (listed && codebook->bits > MIMOSM_MAX_TABLE_BITS)
        return mimosm_fail(error,
                           "codebook \"%.40s\" is too large to search: it has 2^%u codewords, and "
                           "the limit is 2^%d%s",
                           codebook->name, codebook->bits, MIMOSM_MAX_TABLE_BITS,
                           codebook->code ? "; ostbc_combiner takes it" : "");
    if (!(listed ? plan_listing : plan_slicing)(search, &plan, error))
        return false;

    search->pairs = mimosm_pool_alloc(pool, (size_t)n_tx * n_tx / 2, sizeof *search->pairs);
    for (unsigned a = 0; search->pairs && a < n_tx; a++) {
        for (unsigned c = a + 1; c < n_tx; c++) {
            if (plan.coupled[a][c]) {
                search->pairs[search->n_pairs][0] = (uint8_t)a;
                search->pairs[search->n_pairs++][1] = (uint8_t)c;
            }
        }
    }
    return mimosm_pool_ok(pool, error);
}
