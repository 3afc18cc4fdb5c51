/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/interpolation.h"

#include "base/check.h"
#include "base/linalg.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* Pilots of the same antennas, gathered until they can be solved. */
typedef struct {
    mimosm_interpolator *interpolator;
    mimosm_pool *pool;
    bool *used; /* by pilot */
    size_t count, active;
    uint32_t pilots[2 * MIMOSM_MAX_ANTENNAS];
    uint8_t antennas[MIMOSM_MAX_ANTENNAS];
    double complex *gram, *inverse; /* XᴴX over the active antennas */
} pilot_set;

static double complex value_of(const pilot_set *set, size_t member, size_t active)
{
    const mimosm_interpolator *in = set->interpolator;
    return in->pattern->pilots[set->pilots[member] * in->n_tx + set->antennas[active]];
}

static bool same_antennas(const mimosm_interpolator *in, size_t first, size_t second)
{
    const double complex *pilots = in->pattern->pilots;
    for (size_t a = 0; a < in->n_tx; a++)
        if ((pilots[first * in->n_tx + a] == 0) != (pilots[second * in->n_tx + a] == 0))
            return false;
    return true;
}

/* Returns true if the set is now orthogonal. */
static bool add_to_set(pilot_set *set, size_t pilot)
{
    const size_t n = set->active, member = set->count++;
    set->pilots[member] = (uint32_t)pilot;
    bool orthogonal = true;
    for (size_t i = 0; i < n * n; i++)
        set->gram[i] += conj(value_of(set, member, i / n)) * value_of(set, member, i % n);
    for (size_t i = 0; i < n * n; i++)
        orthogonal &= i / n == i % n || cabs(set->gram[i]) < 1e-5 * creal(set->gram[0]);
    return orthogonal;
}

/* The set that starts at pilot `first`, and goes on along its subcarrier or its symbol. */
static void gather_set(pilot_set *set, size_t first, bool along_time)
{
    const mimosm_interpolator *in = set->interpolator;
    const mimosm_place *places = in->pattern->pilot_places;
    set->count = set->active = 0;
    for (size_t a = 0; a < in->n_tx; a++)
        if (in->pattern->pilots[first * in->n_tx + a] != 0)
            set->antennas[set->active++] = (uint8_t)a;
    memset(set->gram, 0, set->active * set->active * sizeof *set->gram);
    for (size_t n = first; n < in->pattern->n_pilots && set->count < 2 * set->active; n++) {
        const bool in_line = along_time ? places[n].bin == places[first].bin
                                        : places[n].symbol == places[first].symbol;
        if (in_line && !set->used[n] && same_antennas(in, first, n) && add_to_set(set, n))
            return;
    }
}

/* Adds the set's soundings, unless it is singular. */
static bool solve_set(pilot_set *set, mimosm_error *error)
{
    const size_t n = set->active;
    double values[MIMOSM_MAX_ANTENNAS];
    if (set->count < n)
        return true;
    if (!mimosm_hermitian_eigen(n, set->gram, values, true, error))
        return false;
    if (values[0] < 1e-6 * values[n - 1])
        return true;
    for (size_t i = 0; i < n; i++)
        values[i] = 1 / values[i];
    mimosm_from_eigen(n, set->gram, values, set->inverse);

    mimosm_sounding shared = {
        .count = set->count,
        .pilots = mimosm_pool_copy(set->pool, set->pilots, set->count, sizeof *set->pilots)};
    for (size_t member = 0; member < set->count; member++) {
        const mimosm_place place = set->interpolator->pattern->pilot_places[set->pilots[member]];
        shared.symbol += place.symbol;
        shared.bin += place.bin;
        set->used[set->pilots[member]] = true;
    }
    shared.symbol /= (double)set->count;
    shared.bin /= (double)set->count;
    for (size_t i = 0; i < n; i++) {
        mimosm_sounding **list = &set->interpolator->soundings[set->antennas[i]];
        shared.weights = mimosm_pool_alloc(set->pool, set->count, sizeof *shared.weights);
        shared.next = *list;
        *list = mimosm_pool_copy(set->pool, &shared, 1, sizeof shared);
        if (!mimosm_pool_ok(set->pool, error))
            return false;
        for (size_t member = 0; member < set->count; member++)
            for (size_t j = 0; j < n; j++)
                shared.weights[member] += set->inverse[i * n + j] * conj(value_of(set, member, j));
    }
    return true;
}

bool mimosm_interpolator_init(mimosm_interpolator *interpolator, mimosm_pool *pool,
                              const mimosm_pattern *pattern, size_t n_tx,
                              mimosm_interpolation method, mimosm_error *error)
{
    *interpolator = (mimosm_interpolator){.pattern = pattern, .n_tx = n_tx, .method = method};
    pilot_set set = {.interpolator = interpolator,
                     .pool = pool,
                     .used = mimosm_pool_alloc(pool, pattern->n_pilots, sizeof(bool)),
                     .gram = mimosm_pool_alloc(pool, n_tx * n_tx, sizeof(double complex)),
                     .inverse = mimosm_pool_alloc(pool, n_tx * n_tx, sizeof(double complex))};
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t first = 0; first < pattern->n_pilots; first++) {
            if (set.used[first])
                continue;
            gather_set(&set, first, pass == 0);
            if (!solve_set(&set, error))
                return false;
        }
    }
    for (size_t a = 0; a < n_tx; a++)
        if (!interpolator->soundings[a])
            return mimosm_fail(
                error,
                "grid cannot identify the channel by least squares: no pilots of one "
                "subcarrier or symbol single out transmit antenna %zu; "
                "lmmse_estimator needs none that do",
                a);
    return true;
}

/* The nearest positions on each side of a point. */
typedef struct {
    double point, below, above;
} bracket;

static void narrow(bracket *b, double position)
{
    if (position <= b->point)
        b->below = fmax(b->below, position);
    else
        b->above = fmin(b->above, position);
}

static double share_of(const bracket *b, double position, bool nearest)
{
    double upper = (b->point - b->below) / (b->above - b->below);
    if (isinf(b->below))
        upper = 1;
    else if (nearest)
        upper = upper > 0.5;
    return position == b->above ? upper : position == b->below ? 1 - upper : 0;
}

static void add_column(const mimosm_sounding *list, double bin, double symbol,
                       mimosm_interpolation method, double share, double complex *row)
{
    bracket in_time = {symbol, -INFINITY, INFINITY};
    for (const mimosm_sounding *s = list; s; s = s->next)
        if (s->bin == bin)
            narrow(&in_time, s->symbol);
    /* The first pass sums the weights, since several soundings can share a place. */
    double total = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (const mimosm_sounding *s = list; s; s = s->next) {
            if (s->bin != bin)
                continue;
            const double weight =
                method == MIMOSM_INTERPOLATE_MEAN
                    ? 1
                    : share_of(&in_time, s->symbol, method == MIMOSM_INTERPOLATE_NEAREST);
            total += pass ? 0 : weight;
            for (size_t i = 0; pass && i < s->count; i++)
                row[s->pilots[i]] += share * weight / total * s->weights[i];
        }
    }
}

void mimosm_interpolator_rows(const mimosm_interpolator *interpolator, mimosm_place place,
                              double complex *rows)
{
    const size_t n = interpolator->pattern->n_pilots;
    const mimosm_interpolation method = interpolator->method;
    memset(rows, 0, interpolator->n_tx * n * sizeof *rows);
    for (size_t a = 0; a < interpolator->n_tx; a++) {
        const mimosm_sounding *list = interpolator->soundings[a];
        bracket across = {place.bin, -INFINITY, INFINITY};
        for (const mimosm_sounding *s = list; s; s = s->next)
            narrow(&across, s->bin);
        for (int side = 0; side < 2; side++) {
            const double bin = side ? across.above : across.below;
            add_column(list, bin, place.symbol, method,
                       share_of(&across, bin, method == MIMOSM_INTERPOLATE_NEAREST), rows + a * n);
        }
    }
}
