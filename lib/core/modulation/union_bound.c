/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/linalg.h"
#include "modulation/spectrum.h"

#include <gnuradio/mimosm/core/union_bound.h>

#include <complex.h>
#include <math.h>

enum { MAX_BITS = 16, MAX_BITS_WITH_SLOTS = 10, ANGLES = 64 };

/* The bounds at all SNRs, as they are summed. */
typedef struct {
    int n_rx;
    size_t count;
    double *noise_var;
    double *bounds;
    double inverse_sine[ANGLES]; /* 1/sin²θ at the midpoints */
} bound_sums;

/* The pairwise error probability for a difference of rank 1 (equation 6.12). */
static double pairwise_error(double distance, double noise_var, int n_rx)
{
    const double mu = sqrt(distance / (4 * noise_var + distance));
    const double p = 2 * noise_var / ((4 * noise_var + distance) * (1 + mu)); /* (1 − μ)/2 */
    double sum = 0, term = 1;
    for (int k = 0; k < n_rx; k++) {
        sum += term;
        term *= (1 - p) * (n_rx + k) / (k + 1);
    }
    return pow(p, n_rx) * sum;
}

static void add_rank_one(bound_sums *sums, double distance, double weight)
{
    for (size_t i = 0; i < sums->count; i++)
        sums->bounds[i] += weight * pairwise_error(distance, sums->noise_var[i], sums->n_rx);
}

/* Any rank: (1/π)∫ Π (1 + λ/(4·N0·sin²θ))^−n_rx dθ from 0 to π/2. The integrand is smooth and
 * periodic, so the midpoint rule converges geometrically. */
static void add_any_rank(bound_sums *sums, const double *eigenvalues, size_t rank, double weight)
{
    for (size_t i = 0; i < sums->count; i++) {
        double integral = 0;
        for (size_t angle = 0; angle < ANGLES; angle++) {
            const double gain = sums->inverse_sine[angle] / (4 * sums->noise_var[i]);
            double determinant = 1;
            for (size_t j = 0; j < rank; j++)
                determinant *= 1 + fmax(eigenvalues[j], 0) * gain;
            integral += __builtin_powi(1 / determinant, sums->n_rx);
        }
        sums->bounds[i] += weight * integral / (2 * ANGLES);
    }
}

static bool add_one_slot(bound_sums *sums, const mimosm_codebook *codebook, bool per_bit,
                         mimosm_pool *pool, mimosm_error *error)
{
    const mimosm_spectrum spectrum = mimosm_distance_spectrum(pool, codebook, codebook, false);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < spectrum.count; i++) {
        const mimosm_spectrum_line *line = &spectrum.lines[i];
        add_rank_one(
            sums, line->distance / codebook->energy,
            ldexp(per_bit ? line->bit_errors / codebook->bits : line->pairs, -(int)codebook->bits));
    }
    return true;
}

/* gram = ΔᴴΔ over the slots, for Δ = x − y. */
static void difference_gram(const double complex *x, const double complex *y, size_t slots,
                            size_t n_tx, double complex *gram)
{
    for (size_t s = 0; s < slots; s++) {
        for (size_t t = 0; t < slots; t++) {
            double complex sum = 0;
            for (size_t a = 0; a < n_tx; a++)
                sum +=
                    conj(x[s * n_tx + a] - y[s * n_tx + a]) * (x[t * n_tx + a] - y[t * n_tx + a]);
            gram[s * slots + t] = sum;
        }
    }
}

static bool add_many_slots(bound_sums *sums, const mimosm_codebook *codebook, bool per_bit,
                           mimosm_pool *pool, mimosm_error *error)
{
    const size_t size = (size_t)1 << codebook->bits, slots = codebook->slots;
    const size_t entries = slots * codebook->n_tx;
    const double complex *table = mimosm_codebook_tabulate(codebook, pool);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t a = 0; a < size; a++) {
        for (size_t b = 0; b < a; b++) {
            double complex gram[MIMOSM_MAX_SLOTS * MIMOSM_MAX_SLOTS];
            double eigenvalues[MIMOSM_MAX_SLOTS];
            difference_gram(table + a * entries, table + b * entries, slots, codebook->n_tx, gram);
            if (!mimosm_hermitian_eigen(slots, gram, eigenvalues, false, error))
                return false;
            const double share = per_bit ? __builtin_popcountl(a ^ b) / (double)codebook->bits : 1;
            add_any_rank(sums, eigenvalues, slots, 2 * share / (double)size);
        }
    }
    return true;
}

/* Adds the error events of Type 3 in which one slot differs as in `first` and the other as in
 * `second`. Near events get their true eigenvalues. The far ones, which matter little, are taken
 * as rank 1 with the same distance: that only raises their probability, so the sum stays a bound.
 */
static void add_slot_pairs(bound_sums *sums, const mimosm_spectrum *first,
                           const mimosm_spectrum *second, double energy, double weight)
{
    for (size_t i = 0; i < first->count; i++) {
        for (size_t j = 0; j < second->count; j++) {
            const double distance = first->lines[i].distance + second->lines[j].distance;
            if (distance > MIMOSM_NEAR_DISTANCE)
                add_rank_one(sums, distance / energy,
                             weight * first->lines[i].pairs * second->lines[j].pairs);
        }
    }
    mimosm_near_events events;
    mimosm_count_near_events(first, second, events);
    for (int trace = 1; trace <= MIMOSM_NEAR_DISTANCE; trace++) {
        for (int determinant = 0; 4 * determinant <= trace * trace; determinant++) {
            const double gap = sqrt(trace * trace - 4 * determinant);
            const double eigenvalues[] = {(trace + gap) / (2 * energy),
                                          (trace - gap) / (2 * energy)};
            if (events[trace][determinant] > 0)
                add_any_rank(sums, eigenvalues, 2, weight * events[trace][determinant]);
        }
    }
}

static bool add_ordered_pair(bound_sums *sums, const mimosm_codebook *codebook, mimosm_pool *pool,
                             mimosm_error *error)
{
    const mimosm_codebook *p = codebook->parts[0], *t = codebook->parts[1];
    const mimosm_spectrum within_p = mimosm_distance_spectrum(pool, p, p, true);
    const mimosm_spectrum within_t = mimosm_distance_spectrum(pool, t, t, true);
    const mimosm_spectrum between = mimosm_distance_spectrum(pool, p, t, true);
    if (!mimosm_pool_ok(pool, error))
        return false;
    const double weight = ldexp(1, 1 - (int)codebook->bits); /* both orders are alike */
    add_slot_pairs(sums, &within_p, &within_t, codebook->energy, weight); /* order right */
    add_slot_pairs(sums, &between, &between, codebook->energy, weight);   /* order wrong */
    return true;
}

static bool check_size(const mimosm_codebook *codebook, bool per_bit, mimosm_error *error)
{
    if (codebook->form == MIMOSM_ORDERED_PAIR)
        return !per_bit || mimosm_fail(error,
                                       "codebook \"%.40s\" has a union bound on the codeword "
                                       "error rate only",
                                       codebook->name);
    const unsigned limit = codebook->slots == 1 ? MAX_BITS : MAX_BITS_WITH_SLOTS;
    return codebook->bits <= limit ||
           mimosm_fail(error,
                       "codebook \"%.40s\" has %u bits, but a union bound visits every pair "
                       "of codewords and takes at most %u",
                       codebook->name, codebook->bits, limit);
}

static bool sum_bounds(bound_sums *sums, const mimosm_codebook *codebook, bool per_bit,
                       const double *snr_db, mimosm_pool *pool, mimosm_error *error)
{
    sums->noise_var = mimosm_pool_alloc(pool, sums->count, sizeof(double));
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < sums->count; i++) {
        if (!mimosm_check_real(error, "snr_db", snr_db[i], -200, 200))
            return false;
        sums->noise_var[i] = pow(10, -snr_db[i] / 10);
        sums->bounds[i] = 0;
    }
    for (int angle = 0; angle < ANGLES; angle++)
        sums->inverse_sine[angle] = pow(sin((angle + 0.5) * M_PI / (2 * ANGLES)), -2);

    if (codebook->form == MIMOSM_ORDERED_PAIR)
        return add_ordered_pair(sums, codebook, pool, error);
    return (codebook->slots == 1 ? add_one_slot : add_many_slots)(sums, codebook, per_bit, pool,
                                                                  error);
}

bool mimosm_union_bound(const mimosm_codebook *codebook, int n_rx, mimosm_error_rate_kind kind,
                        const double *snr_db, size_t count, double *bounds, mimosm_error *error)
{
    const bool per_bit = kind == MIMOSM_BIT_ERROR_RATE;
    if (!mimosm_check_given(error, "codebook", codebook) ||
        !mimosm_check_antennas(error, "n_rx", n_rx) || !check_size(codebook, per_bit, error))
        return false;
    mimosm_pool pool = {0};
    bound_sums sums = {.n_rx = n_rx, .count = count};
    sums.bounds = bounds;
    const bool done = sum_bounds(&sums, codebook, per_bit, snr_db, &pool, error);
    mimosm_pool_free(&pool);
    return done;
}
