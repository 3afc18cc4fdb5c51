/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The exact pairwise error probability with an estimated channel. Cheng 2016, section 4.4.
 *
 * After the rotation T, the residual of the codeword sent is r₀ = X₀·e + n, and that of the other
 * is r₁ = r₀ + (X₀ − X₁)·ĥ, where ĥ is independent of r₀. The difference of the metrics is a
 * constant and a Hermitian form in these Gaussians. Vectors are [antenna][slot]. */
#include "base/check.h"
#include "base/linalg.h"
#include "detection/quadratic_form.h"
#include "estimation/noise.h"
#include "estimation/wiener.h"

#include <gnuradio/mimosm/core/robust_detector.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MAX_SAMPLES = 256 };

typedef struct {
    const mimosm_pairwise_config *config;
    mimosm_pool pool;
    size_t n_tx, n_rx, slots, n; /* the last: n_rx × slots */
    double noise;
    mimosm_tiling tiling;
    mimosm_prior prior;
    mimosm_wiener wiener;
    mimosm_rotation rotation;
    double complex *seen[2]; /* X·G of each codeword: [slot][rank] */
} analysis;

static bool check_config(const mimosm_pairwise_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_grid_stats(error, config->grid, config->stats) ||
        !mimosm_check_equal_links(error, config->stats) ||
        !mimosm_check_int(error, "metric", config->metric, MIMOSM_METRIC_ROBUST,
                          MIMOSM_METRIC_WHITENED) ||
        !mimosm_check_int(error, "the number of elements", (int64_t)config->slots, 1,
                          MAX_SAMPLES / config->stats->values.n_rx) ||
        !mimosm_check_given(error, "elements", config->elements) ||
        !mimosm_check_given(error, "sent", config->sent) ||
        !mimosm_check_given(error, "other", config->other))
        return false;
    if (config->stats->values.k_factor > 0)
        return mimosm_fail(error,
                           "stats must have a k_factor of 0 for a pairwise error probability");
    if (config->noise.kind == MIMOSM_NOISE_UNKNOWN)
        return mimosm_fail(error, "noise_var must be known for a pairwise error probability");
    const mimosm_pilot_grid_values *grid = &config->grid->values;
    for (size_t i = 0; i < config->slots; i++) {
        if (config->elements[i] >= grid->size || !grid->config.data_mask[config->elements[i]])
            return mimosm_fail(error,
                               "elements must be data elements of grid, but entry %zu is not", i);
        for (size_t j = 0; j < i; j++)
            if (config->elements[j] == config->elements[i])
                return mimosm_fail(error, "elements must differ, but entries %zu and %zu do not", j,
                                   i);
    }
    const size_t count = config->slots * config->grid->n_tx;
    double distance = 0;
    for (size_t i = 0; i < count; i++)
        distance += pow(cabs(config->sent[i] - config->other[i]), 2);
    return mimosm_check_finite(error, "sent", config->sent, count) &&
           mimosm_check_finite(error, "other", config->other, count) &&
           mimosm_check_real(error, "the squared distance of sent and other", distance, 1e-12,
                             1e12);
}

static double complex *new_matrix(analysis *a, size_t rows, size_t columns)
{
    return mimosm_pool_alloc(&a->pool, rows * columns, sizeof(double complex));
}

static bool prepare(analysis *a, mimosm_error *error)
{
    const mimosm_pairwise_config *config = a->config;
    const mimosm_tiling_config tiling = {config->grid, config->elements, 1, a->slots, 0, false};
    mimosm_noise_shape shape;
    if (!mimosm_noise_shape_init(&shape, &a->pool, &config->noise, a->n_rx, error) ||
        !mimosm_rotation_init(&a->rotation, &a->pool, &shape, config->stats->values.rx_corr,
                              error) ||
        !mimosm_tiling_init(&a->tiling, &a->pool, &tiling, error) ||
        !mimosm_prior_init(&a->prior, &a->pool, config->grid, config->stats, 0, &a->tiling,
                           error) ||
        !mimosm_wiener_init(&a->wiener, &a->pool, &a->prior,
                            mimosm_cover_for(&a->tiling, a->tiling.reach)->tiles->pattern, error))
        return false;
    a->noise = fmax(shape.level, mimosm_noise_floor(config->grid->pilot_power));
    const size_t rank = a->wiener.rank;
    double complex *rows = new_matrix(a, a->n_tx, rank);
    a->seen[0] = new_matrix(a, a->slots, rank);
    a->seen[1] = new_matrix(a, a->slots, rank);
    if (!mimosm_pool_ok(&a->pool, error))
        return false;
    for (size_t slot = 0; slot < a->slots; slot++) {
        mimosm_wiener_rows(&a->wiener, a->wiener.pattern->target_places[slot], rows);
        for (size_t word = 0; word < 2; word++)
            mimosm_matrix_product(1, a->n_tx, rank,
                                  (word ? config->other : config->sent) + slot * a->n_tx, rows,
                                  a->seen[word] + slot * rank);
    }
    return true;
}

/* The share of mode m that the estimate misses on antenna r. */
static double missed(const analysis *a, size_t r, size_t m)
{
    return a->noise / (a->rotation.powers[r] * a->wiener.values[m] + a->noise);
}

/* Entry [i,j] of N·I + X·E·Xᴴ on antenna r. */
static double complex spread(const analysis *a, size_t word, bool residual, size_t r, size_t i,
                             size_t j)
{
    const double complex *x = word ? a->config->other : a->config->sent;
    const mimosm_place *places = a->wiener.pattern->target_places;
    const size_t n_tx = a->n_tx, rank = a->wiener.rank;
    double complex sum = 0;
    for (size_t k = 0; residual && k < n_tx * n_tx; k++)
        sum += x[i * n_tx + k / n_tx] * a->config->stats->values.tx_corr[k] *
               conj(x[j * n_tx + k % n_tx]);
    sum *= mimosm_prior_between(&a->prior, 0, places[i], places[j]);
    for (size_t m = 0; m < rank; m++)
        sum += a->seen[word][i * rank + m] * conj(a->seen[word][j * rank + m]) *
               (missed(a, r, m) - residual);
    return a->rotation.powers[r] * sum + (i == j ? a->noise : 0);
}

/* The covariance of (r₀, r₁). */
static void fill_covariance(const analysis *a, double complex *matrix)
{
    const size_t n = a->n, slots = a->slots, rank = a->wiener.rank;
    for (size_t row = 0; row < n; row++) {
        const size_t r = row / slots, i = row % slots;
        for (size_t j = 0; j < slots; j++) {
            double complex gap = 0;
            for (size_t m = 0; m < rank; m++)
                gap += (a->seen[0][i * rank + m] - a->seen[1][i * rank + m]) *
                       conj(a->seen[0][j * rank + m] - a->seen[1][j * rank + m]) *
                       (1 - missed(a, r, m));
            double complex *upper = matrix + row * 2 * n + r * slots + j,
                           *lower = upper + 2 * n * n;
            upper[0] = upper[n] = lower[0] = spread(a, 0, true, r, i, j);
            lower[n] = lower[0] + a->rotation.powers[r] * gap;
        }
    }
}

/* The covariance that the metric assumes for one codeword's residual. */
static void fill_assumed(const analysis *a, size_t word, double complex *matrix)
{
    const mimosm_metric metric = a->config->metric;
    for (size_t k = 0; k < a->n * a->n; k++) {
        const size_t r = k / a->n / a->slots, i = k / a->n % a->slots;
        const size_t q = k % a->n / a->slots, j = k % a->slots;
        matrix[k] = 0;
        if (metric == MIMOSM_METRIC_MISMATCHED) /* white before T */
            for (size_t c = 0; i == j && c < a->n_rx; c++)
                matrix[k] += a->noise * a->rotation.forward[r * a->n_rx + c] *
                             conj(a->rotation.forward[q * a->n_rx + c]);
        else if (metric == MIMOSM_METRIC_WHITENED)
            matrix[k] = r == q && i == j ? a->noise : 0;
        else if (r == q)
            matrix[k] = spread(a, word, metric == MIMOSM_METRIC_ROBUST, r, i, j);
    }
}

static bool analyse(analysis *a, double *probability, mimosm_error *error)
{
    const size_t n = a->n, both = 2 * n;
    double values[2 * MAX_SAMPLES], offset = 0;
    double complex *form = new_matrix(a, both, both), *root = new_matrix(a, both, both);
    double complex *work = new_matrix(a, both, both);
    if (!prepare(a, error))
        return false;
    for (size_t word = 0; word < 2; word++) {
        const double sign = word ? 1 : -1;
        fill_assumed(a, word, work);
        if (!mimosm_hermitian_eigen(n, work, values, true, error))
            return false;
        for (size_t i = 0; i < n; i++) {
            offset += sign * log(values[i]);
            values[i] = sign / values[i];
        }
        mimosm_from_eigen(n, work, values, root);
        for (size_t i = 0; i < n; i++)
            memcpy(form + (word * n + i) * both + word * n, root + i * n, n * sizeof *form);
    }
    memset(work, 0, both * both * sizeof *work);
    fill_covariance(a, work);
    if (!mimosm_hermitian_eigen(both, work, values, true, error))
        return false;
    for (size_t i = 0; i < both; i++)
        values[i] = sqrt(fmax(values[i], 0));
    mimosm_from_eigen(both, work, values, root);
    mimosm_matrix_product(both, both, both, root, form, work);
    mimosm_matrix_product(both, both, both, work, root, form);
    if (!mimosm_hermitian_eigen(both, form, values, false, error))
        return false;
    *probability = mimosm_probability_negative(values, both, offset);
    return true;
}

bool mimosm_pairwise_error_probability(const mimosm_pairwise_config *config, double *probability,
                                       mimosm_error *error)
{
    if (!check_config(config, error))
        return false;
    const size_t n_rx = (size_t)config->stats->values.n_rx;
    analysis a = {.config = config,
                  .n_tx = config->grid->n_tx,
                  .n_rx = n_rx,
                  .slots = config->slots,
                  .n = n_rx * config->slots};
    const bool done = analyse(&a, probability, error);
    mimosm_pool_free(&a.pool);
    return done;
}
