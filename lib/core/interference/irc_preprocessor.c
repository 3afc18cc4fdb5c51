/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/linalg.h"
#include "interference/subspaces.h"
#include "interference/windows.h"

#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/linear_precoding.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST = MIMOSM_MAX_IRC_ANTENNAS, CHUNK = 64 };

struct mimosm_irc_preprocessor {
    mimosm_pool pool;
    mimosm_irc_preprocessor_config config;
    size_t n_tx, n_rx, outputs;
    double complex *words;
    mimosm_complex *adjoints; /* Wᴴ, CHUNK times */
    mimosm_apply_channel *apply;
    mimosm_effective_channel *product;
};

static bool keep_words(mimosm_irc_preprocessor *stage, mimosm_error *error)
{
    const size_t length = stage->n_rx * stage->outputs, count = stage->config.n_words;
    if (!mimosm_check_int(error, "the number of words", (int64_t)count, 1, 4096) ||
        !mimosm_check_finite(error, "words", stage->config.words, count * length))
        return false;
    stage->words =
        mimosm_pool_copy(&stage->pool, stage->config.words, count * length, sizeof *stage->words);
    for (size_t i = 0; stage->words && i < count; i++)
        if (mimosm_orthonormalise(stage->n_rx, stage->outputs, stage->words + i * length) <
            stage->outputs)
            return mimosm_fail(error, "words must have independent columns, and word %zu has not",
                               i);
    return true;
}

static bool build(mimosm_irc_preprocessor *stage, const mimosm_irc_preprocessor_config *config,
                  mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_irc_grid(config->grid, config->n_rx, error) ||
        !mimosm_check_int(error, "outputs", config->outputs, (int64_t)config->grid->n_tx,
                          config->n_rx) ||
        !mimosm_check_noise_var(error, config->noise_var))
        return false;
    stage->config = *config;
    stage->n_tx = config->grid->n_tx;
    stage->n_rx = (size_t)config->n_rx;
    stage->outputs = (size_t)config->outputs;
    stage->adjoints = mimosm_pool_alloc(&stage->pool, CHUNK * stage->n_rx * stage->outputs,
                                        sizeof *stage->adjoints);
    stage->apply = mimosm_apply_channel_create(
        &(mimosm_apply_channel_config){.n_tx = config->n_rx, .n_rx = config->outputs}, error);
    stage->product =
        mimosm_effective_channel_create(config->n_rx, config->outputs, (int)stage->n_tx, error);
    return stage->apply && stage->product && (!config->words || keep_words(stage, error)) &&
           mimosm_pool_ok(&stage->pool, error);
}

mimosm_irc_preprocessor *
mimosm_irc_preprocessor_create(const mimosm_irc_preprocessor_config *config, mimosm_error *error)
{
    mimosm_irc_preprocessor *stage = mimosm_object_create(sizeof *stage, error);
    if (stage && build(stage, config, error))
        return stage;
    mimosm_irc_preprocessor_destroy(stage);
    return NULL;
}

/* Σ, and H column by column. */
typedef struct {
    double complex covariance[MOST * MOST], channel[MOST * MOST];
} observation;

/* False if the pilots are silent or not finite. */
static bool observe(const mimosm_irc_preprocessor *stage, const mimosm_complex *const *rx,
                    const mimosm_complex *csi, observation *seen)
{
    const mimosm_pilot_grid *grid = stage->config.grid;
    const size_t n = stage->n_rx, n_tx = stage->n_tx;
    const double weight = 1 / (double)grid->values.n_pilots;
    double received = 0, trace = 0;
    memset(seen->covariance, 0, n * n * sizeof(double complex));
    memset(seen->channel, 0, n * n_tx * sizeof(double complex));
    for (size_t p = 0; p < grid->values.n_pilots; p++) {
        const size_t element = grid->values.pilot_elements[p];
        double complex v[MOST];
        for (size_t r = 0; r < n; r++) {
            v[r] = rx[r][element];
            received += weight * creal(v[r] * conj(v[r]));
            for (size_t a = 0; a < n_tx; a++) {
                const double complex h = csi[(element * n + r) * n_tx + a];
                v[r] -= h * mimosm_pilot_at(grid, element)[a];
                seen->channel[a * n + r] += weight * h;
            }
            for (size_t j = 0; j <= r; j++)
                seen->covariance[r * n + j] += weight * v[r] * conj(v[j]);
        }
    }
    for (size_t r = 0; r < n; r++) {
        trace +=
            creal(seen->covariance[r * n + r] += fmax(stage->config.noise_var, 1e-12 * received));
        for (size_t j = 0; j < r; j++)
            seen->covariance[j * n + r] = conj(seen->covariance[r * n + j]);
    }
    return received > 0 && isfinite(trace);
}

/* Spare outputs get single antennas, less what the others have of them. */
static void span_optimum(const mimosm_irc_preprocessor *stage, observation *seen, double complex *w)
{
    const size_t n = stage->n_rx, m = stage->outputs;
    mimosm_solve_small(n, seen->covariance, stage->n_tx, seen->channel);
    for (size_t e = 0; e < n * m; e++)
        w[e] = e % m < stage->n_tx ? seen->channel[e % m * n + e / m] : 0;
    for (size_t antenna = 0, lacking; (lacking = mimosm_orthonormalise(n, m, w)) < m && antenna < n;
         antenna++)
        for (size_t r = 0; r < n; r++)
            w[r * m + lacking] = r == antenna;
}

/* tr Hᴴ·W·(WᴴΣW)⁻¹·Wᴴ·H */
static double sinr_of(const mimosm_irc_preprocessor *stage, const observation *seen,
                      const double complex *w)
{
    const size_t n = stage->n_rx, m = stage->outputs;
    double complex coloured[MOST * MOST], noise[MOST * MOST], signal[MOST * MOST];
    mimosm_matrix_product(n, n, m, seen->covariance, w, coloured);
    for (size_t i = 0; i < m; i++) {
        for (size_t j = 0; j <= i; j++) {
            noise[i * m + j] = 0;
            for (size_t r = 0; r < n; r++)
                noise[i * m + j] += conj(w[r * m + i]) * coloured[r * m + j];
        }
        for (size_t a = 0; a < stage->n_tx; a++) {
            signal[a * m + i] = 0;
            for (size_t r = 0; r < n; r++)
                signal[a * m + i] += conj(w[r * m + i]) * seen->channel[a * n + r];
        }
    }
    return mimosm_solve_small(m, noise, stage->n_tx, signal);
}

/* Fills w, and returns its word, or −1. */
static int design(const mimosm_irc_preprocessor *stage, const mimosm_complex *const *rx,
                  const mimosm_complex *csi, double complex *w)
{
    const size_t length = stage->n_rx * stage->outputs;
    observation seen;
    memset(w, 0, length * sizeof *w);
    if (!observe(stage, rx, csi, &seen))
        return -1;
    if (!stage->words) {
        span_optimum(stage, &seen, w);
        return -1;
    }
    size_t best = 0;
    double highest = 0;
    for (size_t i = 0; i < stage->config.n_words; i++) {
        const double sinr = sinr_of(stage, &seen, stage->words + i * length);
        best = sinr > highest ? i : best;
        highest = fmax(sinr, highest);
    }
    memcpy(w, stage->words + best * length, length * sizeof *w);
    return (int)best;
}

void mimosm_irc_preprocessor_process(mimosm_irc_preprocessor *stage,
                                     const mimosm_complex *const *rx, const mimosm_complex *csi,
                                     mimosm_complex *const *reduced, mimosm_complex *reduced_csi,
                                     float *indices, size_t frames)
{
    const size_t size = stage->config.grid->values.size, n = stage->n_rx, m = stage->outputs,
                 n_tx = stage->n_tx;
    for (size_t first = 0; first < frames * size; first += size) {
        const mimosm_complex *in[MOST];
        mimosm_complex *out[MOST];
        double complex w[MOST * MOST];
        for (size_t r = 0; r < n; r++) {
            in[r] = rx[r] + first;
            out[r] = r < m ? reduced[r] + first : NULL;
        }
        const int index = design(stage, in, csi + first * n * n_tx, w);
        if (indices)
            indices[first / size] = (float)index;
        for (size_t e = 0; e < n * m; e++)
            stage->adjoints[e] = (mimosm_complex)conj(w[e % n * m + e / n]);
        for (size_t copy = 1; copy < CHUNK && copy < size; copy++)
            memcpy(stage->adjoints + copy * n * m, stage->adjoints,
                   n * m * sizeof *stage->adjoints);
        mimosm_apply_channel_reset(stage->apply);
        mimosm_apply_channel_process(stage->apply, in, stage->adjoints, out, size);
        for (size_t at = first; reduced_csi && at < first + size; at += CHUNK)
            mimosm_effective_channel_process(stage->product, stage->adjoints, csi + at * n * n_tx,
                                             reduced_csi + at * m * n_tx,
                                             first + size - at < CHUNK ? first + size - at : CHUNK);
    }
}

bool mimosm_irc_preprocessor_set_noise_var(mimosm_irc_preprocessor *stage, double noise_var,
                                           mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    stage->config.noise_var = noise_var;
    return true;
}

void mimosm_irc_preprocessor_destroy(mimosm_irc_preprocessor *stage)
{
    if (!stage)
        return;
    mimosm_apply_channel_destroy(stage->apply);
    mimosm_effective_channel_destroy(stage->product);
    mimosm_object_destroy(stage);
}
