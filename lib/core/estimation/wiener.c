/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/wiener.h"

#include "base/linalg.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* Of the largest eigenvalue. Smaller ones are rounding error. */
static const double least_mode = 1e-13;

/* Twice the farthest place from an origin covers every lag. */
static mimosm_place longest_lags(const mimosm_tiling *tiling)
{
    mimosm_place most = {0, 0};
    for (const mimosm_pattern *pattern = tiling->patterns; pattern; pattern = pattern->next) {
        for (size_t i = 0; i < pattern->n_pilots + pattern->groups * tiling->slots; i++) {
            const int32_t symbols = 2 * abs(pattern->pilot_places[i].symbol);
            const int32_t bins = 2 * abs(pattern->pilot_places[i].bin);
            most.symbol = symbols > most.symbol ? symbols : most.symbol;
            most.bin = bins > most.bin ? bins : most.bin;
        }
    }
    return most;
}

static bool fill_antennas(mimosm_prior *prior, mimosm_pool *pool, size_t row, double symbol_time,
                          size_t lags, mimosm_error *error)
{
    const mimosm_channel_stats_values *channel = &prior->stats->values;
    const size_t n_tx = prior->n_tx;
    const double *powers = channel->link_powers + row * n_tx,
                 *speeds = channel->link_dopplers + row * n_tx;
    const double mean = mimosm_row_power(prior->stats, row);
    for (size_t a = 0; a < n_tx; a++) {
        for (size_t b = 0; b < n_tx; b++)
            prior->tx_cov[a * n_tx + b] =
                channel->tx_corr[a * n_tx + b] * (sqrt(powers[a] * powers[b]) / mean);
        if (a && speeds[a] == speeds[a - 1]) {
            prior->in_time[a] = prior->in_time[a - 1];
            continue;
        }
        double *in_time = mimosm_pool_alloc(pool, lags, sizeof *in_time);
        if (!mimosm_pool_ok(pool, error))
            return false;
        for (size_t lag = 0; lag < lags; lag++)
            in_time[lag] = j0(2 * M_PI * channel->doppler * speeds[a] * symbol_time * (double)lag);
        prior->in_time[a] = in_time;
    }
    return true;
}

bool mimosm_prior_init(mimosm_prior *prior, mimosm_pool *pool, const mimosm_pilot_grid *grid,
                       const mimosm_channel_stats *stats, size_t row, const mimosm_tiling *tiling,
                       mimosm_error *error)
{
    if (!mimosm_check_independent_paths(error, stats))
        return false;
    const mimosm_pilot_grid_config *frame = &grid->values.config;
    const mimosm_place most = longest_lags(tiling);
    *prior = (mimosm_prior){
        .stats = stats,
        .n_tx = grid->n_tx,
        .tx_cov = mimosm_pool_alloc(pool, grid->n_tx * grid->n_tx, sizeof(double complex)),
        .in_frequency = mimosm_pool_alloc(pool, (size_t)most.bin + 1, sizeof(double complex))};
    if (!mimosm_pool_ok(pool, error) ||
        !fill_antennas(prior, pool, row, frame->symbol_time, (size_t)most.symbol + 1, error))
        return false;
    for (int32_t lag = 0; lag <= most.bin; lag++)
        for (size_t path = 0; path < stats->scatter.count; path++)
            prior->in_frequency[lag] +=
                stats->scatter.powers[path] *
                cexp(-2 * M_PI * I * lag * frame->subcarrier_spacing * stats->scatter.delays[path]);
    return true;
}

double complex mimosm_prior_between(const mimosm_prior *prior, size_t antenna, mimosm_place a,
                                    mimosm_place b)
{
    const double complex across = prior->in_frequency[abs(a.bin - b.bin)];
    return prior->in_time[antenna][abs(a.symbol - b.symbol)] *
           (a.bin < b.bin ? conj(across) : across);
}

/* Fills `vectors` with the pilots' correlation, negated so that the strongest mode comes first. */
static void fill_correlation(const mimosm_wiener *wiener)
{
    const mimosm_pattern *pattern = wiener->pattern;
    const size_t n = pattern->n_pilots, n_tx = wiener->prior->n_tx;
    for (size_t i = 0; i < n_tx * n; i++)
        wiener->cross[i] = conj(pattern->pilots[i % n * n_tx + i / n]);
    mimosm_matrix_product(n_tx, n_tx, n, wiener->prior->tx_cov, wiener->cross, wiener->mixed);
    for (size_t i = 0; i < n; i++)
        for (size_t a = 0; a < n_tx; a++)
            for (size_t j = 0; pattern->pilots[i * n_tx + a] != 0 && j < n; j++)
                wiener->vectors[i * n + j] -=
                    pattern->pilots[i * n_tx + a] * wiener->mixed[a * n + j] *
                    mimosm_prior_between(wiener->prior, a, pattern->pilot_places[i],
                                         pattern->pilot_places[j]);
}

bool mimosm_wiener_init(mimosm_wiener *wiener, mimosm_pool *pool, const mimosm_prior *prior,
                        const mimosm_pattern *pattern, mimosm_error *error)
{
    const size_t n = pattern->n_pilots, size = sizeof(double complex);
    *wiener = (mimosm_wiener){.prior = prior,
                              .pattern = pattern,
                              .values = mimosm_pool_alloc(pool, n, sizeof(double)),
                              .vectors = mimosm_pool_alloc(pool, n * n, size),
                              .scaled = mimosm_pool_alloc(pool, n * n, size),
                              .mixed = mimosm_pool_alloc(pool, prior->n_tx * n, size),
                              .cross = mimosm_pool_alloc(pool, prior->n_tx * n, size)};
    if (!mimosm_pool_ok(pool, error))
        return false;
    fill_correlation(wiener);
    if (!mimosm_hermitian_eigen(n, wiener->vectors, wiener->values, true, error))
        return false;
    for (size_t m = 0; m < n; m++) {
        wiener->values[m] = fmax(-wiener->values[m], 0);
        wiener->rank += wiener->values[m] > least_mode * wiener->values[0];
    }
    for (size_t pilot = 0; pilot < n; pilot++)
        for (size_t m = 0; m < wiener->rank; m++)
            wiener->scaled[pilot * wiener->rank + m] =
                wiener->vectors[pilot * n + m] / sqrt(wiener->values[m]);
    return true;
}

void mimosm_wiener_rows(const mimosm_wiener *wiener, mimosm_place place, double complex *rows)
{
    const size_t n = wiener->pattern->n_pilots, n_tx = wiener->prior->n_tx;
    for (size_t a = 0; a < n_tx; a++)
        for (size_t pilot = 0; pilot < n; pilot++)
            wiener->cross[a * n + pilot] =
                wiener->mixed[a * n + pilot] *
                mimosm_prior_between(wiener->prior, a, place, wiener->pattern->pilot_places[pilot]);
    mimosm_matrix_product(n_tx, n, wiener->rank, wiener->cross, wiener->scaled, rows);
}
