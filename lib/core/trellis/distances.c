/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Properties of the trellis whose states are pairs: that of the sent path, and that of a wrong one.
 */
#include "base/check.h"
#include "trellis/trellis_code_private.h"

#include <complex.h>
#include <math.h>

/* The sent inputs on which the pair can go on to a live pair, with both sending the same. */
static size_t ways_on(size_t states, size_t inputs, const uint16_t *next, const uint16_t *labels,
                      const bool *live, size_t sent, size_t wrong)
{
    size_t ways = 0;
    for (size_t a = sent * inputs; a < (sent + 1) * inputs; a++) {
        bool found = false;
        for (size_t b = wrong * inputs; b < (wrong + 1) * inputs; b++)
            found |= labels[a] == labels[b] && live[next[a] * states + next[b]];
        ways += found;
    }
    return ways;
}

mimosm_loop mimosm_find_loop(size_t states, size_t inputs, const uint16_t *next_states,
                             const uint16_t *labels, bool *scratch)
{
    bool *live = scratch;
    for (size_t pair = 0; pair < states * states; pair++)
        live[pair] = pair % (states + 1) != 0;
    /* Drop the pairs that cannot go on: first on any input, and then on all. */
    for (size_t needed = 1;; needed = inputs) {
        size_t left = states * states, before;
        do {
            before = left;
            left = 0;
            for (size_t sent = 0; sent < states; sent++) {
                for (size_t wrong = 0; wrong < states; wrong++) {
                    bool *pair = &live[sent * states + wrong];
                    *pair = *pair && ways_on(states, inputs, next_states, labels, live, sent,
                                             wrong) >= needed;
                    left += *pair;
                }
            }
        } while (left && left < before);
        if (!left)
            return needed == 1 ? MIMOSM_NO_LOOP : MIMOSM_PERIODIC_LOOP;
        if (needed == inputs)
            return MIMOSM_CATASTROPHIC_LOOP;
    }
}

static double squared_distance(const mimosm_trellis_code *code, size_t a, size_t b)
{
    const size_t size = code->slots * code->n_tx;
    const double complex *x = code->values.points + a * size, *y = code->values.points + b * size;
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += creal(x[i] - y[i]) * creal(x[i] - y[i]) + cimag(x[i] - y[i]) * cimag(x[i] - y[i]);
    return sum * (double)code->n_tx;
}

/* Lowers `to` by a path that has come as far as `from`, and takes a step of this distance. */
static bool relax(mimosm_trellis_distances *to, mimosm_trellis_distances from, double step)
{
    const int hamming = from.hamming + (step > 0);
    const double product = step > 0 ? from.product * step : from.product;
    const bool fewer = hamming < to->hamming || (hamming == to->hamming && product < to->product);
    const bool nearer = from.free + step < to->free;
    if (fewer) {
        to->hamming = hamming;
        to->product = product;
    }
    if (nearer)
        to->free = from.free + step;
    return fewer || nearer;
}

/* Extends the paths that have reached a pair. Those that meet go to the code's distances. */
static void extend(mimosm_trellis_code *code, mimosm_trellis_distances *best, bool *waiting,
                   size_t pair)
{
    const size_t states = code->states, inputs = code->inputs, sent = pair / states,
                 wrong = pair % states;
    const uint16_t *next = code->values.next_states, *labels = code->values.labels;
    for (size_t a = sent * inputs; a < (sent + 1) * inputs; a++) {
        for (size_t b = wrong * inputs; b < (wrong + 1) * inputs; b++) {
            const double step = squared_distance(code, labels[a], labels[b]);
            const size_t to = next[a] * states + next[b];
            if (next[a] != next[b])
                waiting[to] |= relax(&best[to], best[pair], step);
            else if (a != b)
                relax(&code->values.distances, best[pair], step);
        }
    }
}

static void search_pairs(mimosm_trellis_code *code, mimosm_trellis_distances *best, bool *waiting)
{
    const mimosm_trellis_distances start = {0, 1, 0, false},
                                   none = {INT32_MAX, INFINITY, INFINITY, false};
    const size_t pairs = code->states * code->states;
    const mimosm_trellis_distances *least = &code->values.distances;
    code->values.distances = none;
    for (size_t pair = 0; pair < pairs; pair++) {
        waiting[pair] = pair % (code->states + 1) == 0;
        best[pair] = waiting[pair] ? start : none;
    }
    for (bool more = true; more;) {
        more = false;
        for (size_t pair = 0; pair < pairs; pair++) {
            const bool useful = waiting[pair] && (best[pair].hamming <= least->hamming ||
                                                  best[pair].free < least->free);
            waiting[pair] = false;
            more |= useful;
            if (useful)
                extend(code, best, waiting, pair);
        }
    }
}

bool mimosm_find_distances(mimosm_trellis_code *code, mimosm_error *error)
{
    mimosm_pool scratch = {0};
    const size_t pairs = code->states * code->states;
    mimosm_trellis_distances *best = mimosm_pool_alloc(&scratch, pairs, sizeof *best);
    bool *flags = mimosm_pool_alloc(&scratch, pairs, sizeof *flags);
    bool valid = mimosm_pool_ok(&scratch, error);
    if (valid) {
        const mimosm_loop loop = mimosm_find_loop(
            code->states, code->inputs, code->values.next_states, code->values.labels, flags);
        search_pairs(code, best, flags);
        code->values.distances.periodic = loop == MIMOSM_PERIODIC_LOOP;
        if (code->values.distances.hamming == 0)
            valid = mimosm_fail(error,
                                "the code is ambiguous: two different inputs give the same output");
        else if (loop == MIMOSM_CATASTROPHIC_LOOP)
            valid = mimosm_fail(
                error, "the code is catastrophic: a wrong path can send the same as the right one "
                       "for ever, so a few channel errors cause endless bit errors");
    }
    mimosm_pool_free(&scratch);
    return valid;
}
