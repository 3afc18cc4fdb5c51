/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The distance between words i and j depends on i − j alone, so word 0 is compared with half the
 * rest. */
#include "base/linalg.h"
#include "precoding/precoder_codebook_private.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST = MIMOSM_MAX_WORD_ANTENNAS };

typedef struct {
    const mimosm_precoder_codebook_config *config;
    double complex *phasors;      /* exp(j2π·i/size) */
    double complex columns[MOST]; /* exp(j2π·i/n_tx)/n_tx */
    mimosm_error *error;
    bool failed;
} searcher;

/* The squared singular values of W_0ᴴ·W_word, which is Toeplitz. They rise. */
static void find_squares(searcher *s, const int *phases, size_t word, double *squares)
{
    const size_t n = (size_t)s->config->streams, n_tx = (size_t)s->config->n_tx;
    double complex lags[2 * MOST], gram[MOST * MOST];
    for (size_t lag = 0; lag < 2 * n - 1; lag++) {
        lags[lag] = 0;
        for (size_t v = 0; v < n_tx; v++)
            lags[lag] += s->phasors[word * (size_t)phases[v] % (size_t)s->config->size] *
                         s->columns[v * (lag + n_tx - n + 1) % n_tx];
    }
    for (size_t i = 0; i < n * n; i++) {
        gram[i] = 0;
        for (size_t row = 0; row < n; row++)
            gram[i] += conj(lags[n - 1 + i / n - row]) * lags[n - 1 + i % n - row];
    }
    if (n > 2) {
        s->failed |= !mimosm_hermitian_eigen(n, gram, squares, false, s->error);
        return;
    }
    const double middle = creal(gram[0] + gram[n * n - 1]) / 2;
    const double gap = n == 2 ? hypot(creal(gram[0]) - middle, cabs(gram[1])) : 0;
    squares[0] = middle - gap;
    squares[1] = middle + gap;
}

static double distance_of(searcher *s, const int *phases, size_t word)
{
    double squares[MOST], sum = 0, product = 1;
    find_squares(s, phases, word, squares);
    for (int i = 0; i < s->config->streams; i++) {
        squares[i] = fmin(fmax(squares[i], 0), 1);
        sum += 1 - squares[i];
        product *= squares[i];
    }
    if (s->config->distance == MIMOSM_DISTANCE_FUBINI_STUDY)
        return acos(sqrt(product));
    return sqrt(s->config->distance == MIMOSM_DISTANCE_CHORDAL ? sum : 1 - squares[0]);
}

/* It stops once it is no more than `to_beat`. */
static double least_distance(searcher *s, const int *phases, double to_beat)
{
    double least = INFINITY;
    for (size_t word = 1; word <= (size_t)s->config->size / 2 && least > to_beat; word++)
        least = fmin(least, distance_of(s, phases, word));
    return least;
}

static double search(searcher *s, int *best)
{
    const int n_tx = s->config->n_tx, size = s->config->size;
    const double all = pow(size, n_tx - 1), budget = s->config->streams > 2 ? 0x1p13 : 0x1p18;
    double most = -1;
    for (uint64_t trial = 0; trial < (uint64_t)fmin(all, budget) && !s->failed; trial++) {
        int phases[MOST] = {0};
        uint64_t digits = trial;
        for (int v = n_tx - 1; v > 0; v--) {
            if (all > budget) { /* Knuth's MMIX generator, twice, with its top bits folded in */
                digits = (digits + (uint64_t)v) * UINT64_C(6364136223846793005) + 1;
                digits = (digits ^ digits >> 29) * UINT64_C(6364136223846793005);
                digits ^= digits >> 32;
            }
            phases[v] = (int)(digits % (uint64_t)size);
            digits /= (uint64_t)size;
        }
        const double least = least_distance(s, phases, most + 1e-7);
        if (least > most + 1e-7) {
            most = least;
            memcpy(best, phases, sizeof phases);
        }
    }
    return most;
}

bool mimosm_find_phases(const mimosm_precoder_codebook_config *config, int *phases,
                        double *distance, mimosm_error *error)
{
    mimosm_pool pool = {0};
    searcher s = {.config = config,
                  .phasors = mimosm_pool_alloc(&pool, (size_t)config->size, sizeof *s.phasors),
                  .error = error};
    if (!mimosm_pool_ok(&pool, error))
        return false;
    for (int i = 0; i < config->size; i++)
        s.phasors[i] = cexp(2 * M_PI * I * i / config->size);
    for (int i = 0; i < config->n_tx; i++)
        s.columns[i] = cexp(2 * M_PI * I * i / config->n_tx) / config->n_tx;
    if (config->phases)
        memcpy(phases, config->phases, (size_t)config->n_tx * sizeof *phases);
    *distance = config->phases ? least_distance(&s, phases, -1) : search(&s, phases);
    mimosm_pool_free(&pool);
    return !s.failed;
}
