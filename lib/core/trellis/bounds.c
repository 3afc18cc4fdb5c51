/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "trellis/bounds.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* Craig's integrand is periodic and smooth, so the midpoint rule converges geometrically. */
enum { PAIR_NODES = 1024, SUM_NODES = 16, MOST_STEPS = 1000, MOST_LABELS = 2048 };

static double stretch_at(int node, int nodes)
{
    return pow(sin(M_PI_2 * (node + 0.5) / nodes), -2);
}

bool mimosm_step_snr_init(mimosm_step_snr *snr, const mimosm_link_quality *links,
                          const double *shares, mimosm_error *error)
{
    if (!mimosm_check_given(error, "links", links) ||
        !mimosm_check_int(error, "n_tx", links->n_tx, 1, MIMOSM_MAX_TRELLIS_ANTENNAS) ||
        !mimosm_check_antennas(error, "n_rx", links->n_rx) ||
        !mimosm_check_given(error, "powers", links->powers) ||
        !mimosm_check_given(error, "error_vars", links->error_vars) ||
        !mimosm_check_real(error, "noise_var", links->noise_var, 1e-30, 1e30))
        return false;
    const size_t n_tx = (size_t)links->n_tx;
    *snr = (mimosm_step_snr){.n_tx = n_tx, .n_rx = (size_t)links->n_rx};
    for (size_t row = 0; row < snr->n_rx * n_tx; row += n_tx) {
        double noise = links->noise_var;
        for (size_t a = 0; a < n_tx; a++) {
            if (!mimosm_check_real(error, "powers", links->powers[row + a], 0, 1e30) ||
                !mimosm_check_real(error, "error_vars (at most the link's power)",
                                   links->error_vars[row + a], 0, links->powers[row + a]))
                return false;
            noise += links->error_vars[row + a] * (shares ? shares[a] : 1 / (double)n_tx);
        }
        for (size_t a = 0; a < n_tx; a++)
            snr->gains[row + a] =
                (links->powers[row + a] - links->error_vars[row + a]) / (4 * noise);
    }
    return true;
}

static double snr_of(const mimosm_step_snr *snr, size_t r, const double *distances)
{
    double sum = 0;
    for (size_t a = 0; a < snr->n_tx; a++)
        sum += snr->gains[r * snr->n_tx + a] * distances[a];
    return sum;
}

double mimosm_step_factor(const mimosm_step_snr *snr, const double *distances, double stretch)
{
    double product = 1;
    for (size_t r = 0; r < snr->n_rx; r++)
        product *= 1 + snr_of(snr, r, distances) * stretch;
    return 1 / product;
}

bool mimosm_trellis_pairwise_error(const double *distances, size_t steps,
                                   const mimosm_link_quality *links, mimosm_path_error *result,
                                   mimosm_error *error)
{
    mimosm_step_snr snr;
    if (!mimosm_step_snr_init(&snr, links, NULL, error) ||
        !mimosm_check_given(error, "distances", distances) ||
        !mimosm_check_given(error, "result", result) ||
        !mimosm_check_int(error, "the number of steps in distances", (int64_t)steps, 1, MOST_STEPS))
        return false;
    for (size_t i = 0; i < steps * snr.n_tx; i++)
        if (!mimosm_check_real(error, "distances", distances[i], 0, 1e30))
            return false;
    *result = (mimosm_path_error){0, 0.5, 0.5, 0.5};
    for (size_t i = 0, factors = 0; i < steps * snr.n_rx; i++) {
        const double own = snr_of(&snr, i % snr.n_rx, distances + i / snr.n_rx * snr.n_tx);
        if (own == 0)
            continue;
        const double ratio = 1 - 0.5 / (double)++factors; /* builds C(2q, q)/4^q */
        result->asymptotic *= ratio / own;
        result->chernoff /= 1 + own;
        result->lower *= ratio / (1 + own);
    }
    for (int node = 0; node < PAIR_NODES; node++) {
        double product = 0.5 / PAIR_NODES;
        for (size_t step = 0; step < steps; step++)
            product *=
                mimosm_step_factor(&snr, distances + step * snr.n_tx, stretch_at(node, PAIR_NODES));
        result->exact += product;
    }
    return true;
}

/* The sums over all pairs of paths that have parted and not yet met. */
typedef struct {
    double mass, bit_errors;
} open_events;

typedef struct {
    const mimosm_trellis_code *code;
    double shares[MIMOSM_MAX_STATES]; /* of the time in each state */
    double *factors;                  /* [label][label] */
    open_events *now, *next;          /* [sent state][wrong state] */
} pair_trellis;

static void find_shares(pair_trellis *t)
{
    const mimosm_trellis_code *code = t->code;
    for (size_t state = 0; state < code->states; state++)
        t->shares[state] = 1 / (double)code->states;
    double change = 1;
    for (int pass = 0; change > 1e-14 && pass < 100000; pass++) {
        double next[MIMOSM_MAX_STATES] = {0};
        for (size_t branch = 0; branch < code->states * code->inputs; branch++)
            next[code->values.next_states[branch]] +=
                t->shares[branch >> code->bits] / (double)code->inputs;
        change = 0;
        for (size_t state = 0; state < code->states; state++)
            change += fabs(next[state] - t->shares[state]);
        memcpy(t->shares, next, sizeof next);
    }
}

static void fill_factors(const pair_trellis *t, const mimosm_step_snr *snr, double stretch)
{
    const size_t n_tx = t->code->n_tx, labels = t->code->n_labels;
    const double complex *points = t->code->values.points;
    for (size_t pair = 0; pair < labels * labels; pair++) {
        double distances[MIMOSM_MAX_TRELLIS_ANTENNAS] = {0};
        for (size_t a = 0; a < n_tx; a++) {
            const double complex gap =
                points[pair / labels * n_tx + a] - points[pair % labels * n_tx + a];
            distances[a] = creal(gap * conj(gap));
        }
        t->factors[pair] = mimosm_step_factor(snr, distances, stretch) / (double)t->code->inputs;
    }
}

static void spread(const pair_trellis *t, size_t sent, size_t wrong)
{
    static const double ones[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    const mimosm_trellis_code *code = t->code;
    const open_events from = t->now[sent * code->states + wrong];
    const uint16_t *next = code->values.next_states, *labels = code->values.labels;
    for (size_t a = sent * code->inputs; from.mass > 0 && a < (sent + 1) * code->inputs; a++) {
        for (size_t b = wrong * code->inputs; b < (wrong + 1) * code->inputs; b++) {
            const double factor = t->factors[labels[a] * code->n_labels + labels[b]];
            open_events *to = &t->next[next[a] * code->states + next[b]];
            to->mass += from.mass * factor;
            to->bit_errors +=
                (from.bit_errors + from.mass * ones[(a ^ b) & (code->inputs - 1)]) * factor;
        }
    }
}

/* The mean, over the sent paths, of Σ bit errors × Π factors for the events that start in a step.
 */
static double sum_events(pair_trellis *t, int longest)
{
    const size_t states = t->code->states, pairs = states * states;
    memset(t->now, 0, pairs * sizeof *t->now);
    for (size_t state = 0; state < states; state++)
        t->now[state * (states + 1)].mass = t->shares[state];
    double sum = 0;
    for (int step = 1; step <= MOST_STEPS; step++) {
        memset(t->next, 0, pairs * sizeof *t->next);
        for (size_t pair = 0; pair < pairs; pair++)
            spread(t, pair / states, pair % states);
        for (size_t state = 0; state < states; state++) {
            sum += t->next[state * (states + 1)].bit_errors;
            t->next[state * (states + 1)] = (open_events){0, 0};
        }
        double open = 0;
        for (size_t pair = 0; pair < pairs; pair++)
            open += t->next[pair].bit_errors;
        memcpy(t->now, t->next, pairs * sizeof *t->now);
        if (step == longest || open <= 1e-10 * sum)
            return sum;
        if (open > 1e12 && !longest)
            break;
    }
    return INFINITY;
}

bool mimosm_trellis_union_bound(const mimosm_trellis_code *code, const mimosm_link_quality *links,
                                mimosm_event_sum sum, double *bound, mimosm_error *error)
{
    mimosm_step_snr snr;
    if (!mimosm_check_given(error, "code", code) || !mimosm_check_given(error, "bound", bound) ||
        !mimosm_step_snr_init(&snr, links, code->powers, error) ||
        !mimosm_check_int(error, "the transmit antennas of the links", links->n_tx,
                          code->values.n_tx, code->values.n_tx) ||
        !mimosm_check_int(error, "the slots of code, for a union bound,", code->values.slots, 1,
                          1) ||
        !mimosm_check_int(error, "the distinct codewords of code, for a union bound,",
                          code->values.n_labels, 1, MOST_LABELS) ||
        !mimosm_check_int(error, "longest", sum.longest, 0, MOST_STEPS))
        return false;
    mimosm_pool pool = {0};
    const size_t pairs = code->states * code->states;
    pair_trellis t = {code,
                      {0},
                      mimosm_pool_alloc(&pool, code->n_labels * code->n_labels, sizeof(double)),
                      mimosm_pool_alloc(&pool, pairs, sizeof(open_events)),
                      mimosm_pool_alloc(&pool, pairs, sizeof(open_events))};
    const bool ready = mimosm_pool_ok(&pool, error);
    const int nodes = sum.chernoff ? 1 : SUM_NODES;
    find_shares(&t);
    *bound = 0;
    /* The last node diverges first. */
    for (int node = nodes - 1; ready && node >= 0 && isfinite(*bound); node--) {
        fill_factors(&t, &snr, sum.chernoff ? 1 : stretch_at(node, nodes));
        *bound += sum_events(&t, sum.longest) / (2.0 * nodes * (double)code->bits);
    }
    mimosm_pool_free(&pool);
    return ready;
}
