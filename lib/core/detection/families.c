/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/families.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

enum { MAX_TERMS = 1 << 24 };

/* A codeword, turned so that its first value other than 0 is positive. */
typedef struct {
    const double complex *values;
    size_t count;
    double complex phase;
    uint32_t label;
} turned;

/* Rounding can only split a family, which costs time but no accuracy. */
static int compare_turned(const void *left, const void *right)
{
    const turned *a = left, *b = right;
    for (size_t i = 0; i < 2 * a->count; i++) {
        const double x = round(((const double *)a->values)[i] * 0x1p32);
        const double y = round(((const double *)b->values)[i] * 0x1p32);
        if (x != y)
            return x < y ? -1 : 1;
    }
    return 0;
}

static turned turn(double complex *values, size_t count, size_t label)
{
    double complex phase = 1;
    for (size_t i = count; i-- > 0;)
        phase = values[i] != 0 ? values[i] / cabs(values[i]) : phase;
    for (size_t i = 0; i < count; i++)
        values[i] *= conj(phase);
    return (turned){values, count, phase, (uint32_t)label};
}

/* Appends to lists. While they have no memory, it only counts. */
typedef struct {
    mimosm_factor_lists *lists;
    size_t n_lists, n_factors;
} writer;

static void append(writer *w, double complex weight, size_t index)
{
    if (w->lists->factors)
        w->lists->factors[w->n_factors] = (mimosm_factor){(mimosm_complex)weight, (uint32_t)index};
    w->n_factors++;
}

static void end_list(writer *w)
{
    w->n_lists++;
    if (w->lists->starts)
        w->lists->starts[w->n_lists] = (uint32_t)w->n_factors;
}

typedef struct {
    mimosm_families *families;
    size_t n_tx, slots;
    uint32_t *numbers; /* of each entry of E among the pairs, from 1; NULL for no terms */
    writer members, values, terms;
} planner;

static size_t pair_number(planner *plan, size_t i, size_t j)
{
    mimosm_families *families = plan->families;
    uint32_t *number = &plan->numbers[i * plan->slots * plan->n_tx + j];
    if (!*number)
        *number = (uint32_t)++families->n_pairs;
    if (families->pairs) {
        families->pairs[*number - 1][0] = (uint16_t)i;
        families->pairs[*number - 1][1] = (uint16_t)j;
    }
    return *number - 1;
}

static void add_terms(planner *plan, const double complex *x, size_t row, size_t column)
{
    const size_t n_tx = plan->n_tx;
    for (size_t i = row * n_tx; i < (row + 1) * n_tx; i++)
        for (size_t j = column * n_tx; x[i] != 0 && j < (column + 1) * n_tx && j <= i; j++)
            if (x[j] != 0)
                append(&plan->terms, x[i] * conj(x[j]) * (row == column && j < i ? 2 : 1),
                       pair_number(plan, i, j));
    end_list(&plan->terms);
}

static void add_families(planner *plan, const turned *sorted, size_t size)
{
    for (size_t i = 0; i < size && plan->terms.n_factors <= MAX_TERMS; i++) {
        append(&plan->members, sorted[i].phase, sorted[i].label);
        if (i + 1 < size && compare_turned(&sorted[i], &sorted[i + 1]) == 0)
            continue;
        end_list(&plan->members);
        const double complex *x = sorted[i].values;
        for (size_t slot = 0; slot < plan->slots; slot++) {
            for (size_t entry = slot * plan->n_tx; entry < (slot + 1) * plan->n_tx; entry++)
                if (x[entry] != 0)
                    append(&plan->values, x[entry], entry);
            end_list(&plan->values);
            for (size_t column = 0; plan->numbers && column <= slot; column++)
                add_terms(plan, x, slot, column);
        }
    }
}

static void make_room(writer *w, mimosm_pool *pool)
{
    w->lists->factors = mimosm_pool_alloc(pool, w->n_factors, sizeof(mimosm_factor));
    w->lists->starts = mimosm_pool_alloc(pool, w->n_lists + 1, sizeof(uint32_t));
    w->n_lists = w->n_factors = 0;
}

static bool build(mimosm_families *families, mimosm_pool *pool, mimosm_pool *scratch,
                  const mimosm_codebook *codebook, bool errors, mimosm_error *error)
{
    const size_t size = (size_t)1 << codebook->bits;
    const size_t entries = (size_t)codebook->slots * codebook->n_tx;
    double complex *table = mimosm_codebook_tabulate(codebook, scratch);
    turned *sorted = mimosm_pool_alloc(scratch, size, sizeof *sorted);
    planner plan = {.families = families,
                    .n_tx = codebook->n_tx,
                    .slots = codebook->slots,
                    .members = {.lists = &families->members},
                    .values = {.lists = &families->values},
                    .terms = {.lists = &families->terms}};
    if (errors)
        plan.numbers = mimosm_pool_alloc(scratch, entries * entries, sizeof *plan.numbers);
    if (!mimosm_pool_ok(scratch, error))
        return false;
    for (size_t label = 0; label < size; label++)
        sorted[label] = turn(table + label * entries, entries, label);
    qsort(sorted, size, sizeof *sorted, compare_turned);

    add_families(&plan, sorted, size);
    if (plan.terms.n_factors > MAX_TERMS)
        return mimosm_fail(error,
                           "codebook is too large for this metric: codewords x (slots x active "
                           "antennas)^2 must stay under about %d",
                           2 * MAX_TERMS);
    families->count = plan.members.n_lists;
    families->pairs = mimosm_pool_alloc(pool, families->n_pairs, sizeof *families->pairs);
    make_room(&plan.members, pool);
    make_room(&plan.values, pool);
    make_room(&plan.terms, pool);
    if (!mimosm_pool_ok(pool, error))
        return false;
    add_families(&plan, sorted, size);
    return true;
}

bool mimosm_families_init(mimosm_families *families, mimosm_pool *pool,
                          const mimosm_codebook *codebook, bool errors, mimosm_error *error)
{
    *families = (mimosm_families){0};
    mimosm_pool scratch = {0};
    const bool built = build(families, pool, &scratch, codebook, errors, error);
    mimosm_pool_free(&scratch);
    return built;
}
