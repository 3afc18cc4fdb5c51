/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The modes of a frame's channel. */
#include "estimation/data_aided.h"

#include "base/check.h"
#include "base/linalg.h"
#include "base/tables.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_TONES = MIMOSM_MAX_PATHS,
    SPARE_TONES = 8, /* beyond π times the Doppler periods, which makes J0 exact over the frame */
    MOST_ENTRIES = 1 << 25,
};
static const double weakest_mode = 1e-7;

/* The channel along time or frequency: a sum of independent tones. */
typedef struct {
    size_t n_tones, length;
    double rates[MAX_TONES], powers[MAX_TONES]; /* turns per step */
    const int *steps;                           /* of each position; NULL is 0, 1, … */
    double values[MAX_TONES];                   /* the power of each mode */
    double complex *modes;                      /* [position][mode], with that mean power */
} axis;

typedef struct {
    double power;
    size_t in_time, in_frequency;
} mode_pair;

static bool find_modes(axis *a, mimosm_pool *scratch, mimosm_error *error)
{
    const size_t n = a->n_tones;
    double complex *tones = mimosm_pool_alloc(scratch, a->length * n, sizeof *tones);
    double complex *gram = mimosm_pool_alloc(scratch, n * n, sizeof *gram);
    a->modes = mimosm_pool_alloc(scratch, a->length * n, sizeof *a->modes);
    if (!mimosm_pool_ok(scratch, error))
        return false;
    for (size_t p = 0; p < a->length; p++)
        for (size_t i = 0; i < n; i++)
            tones[p * n + i] = sqrt(a->powers[i]) * cexp(2 * M_PI * I * a->rates[i] *
                                                         (a->steps ? a->steps[p] : (double)p));
    for (size_t i = 0; i < n * n; i++)
        gram[i] = mimosm_inner(a->length, n, tones + i / n, tones + i % n) / (double)a->length;
    if (!mimosm_hermitian_eigen(n, gram, a->values, true, error))
        return false;
    mimosm_matrix_product(a->length, n, n, tones, gram, a->modes);
    return true;
}

/* Jakes's spectrum at the Gauss-Chebyshev frequencies. A line of sight is one more tone, whose
 * phase is taken as unknown. */
static bool plan_time(axis *time, const mimosm_pilot_grid_config *grid,
                      const mimosm_channel_stats_values *stats, mimosm_error *error)
{
    const double rate = stats->doppler * grid->symbol_time, periods = rate * (grid->symbols - 1);
    if (M_PI * periods + SPARE_TONES >= MAX_TONES)
        return mimosm_fail(error,
                           "a frame of grid lasts %.3g Doppler periods of stats, and the limit is "
                           "%d; symbol_time is in seconds",
                           periods, (int)((MAX_TONES - SPARE_TONES) / M_PI));
    const size_t tones = periods > 0 ? (size_t)(M_PI * periods) + SPARE_TONES : 1;
    for (size_t i = 0; i < tones; i++) {
        time->rates[i] = rate * cos(M_PI * ((double)i + 0.5) / (double)tones);
        time->powers[i] = 1 / (1 + stats->k_factor) / (double)tones;
    }
    time->rates[tones] = rate * stats->los_doppler;
    time->powers[tones] = stats->k_factor / (1 + stats->k_factor);
    time->n_tones = tones + 1;
    time->length = (size_t)grid->symbols;
    return true;
}

static bool plan_frequency(axis *frequency, const mimosm_pilot_grid_config *grid,
                           const mimosm_channel_stats_values *stats, mimosm_error *error)
{
    for (size_t path = 0; path < stats->n_paths; path++) {
        frequency->rates[path] = -stats->delays[path] * grid->subcarrier_spacing;
        frequency->powers[path] = stats->powers[path];
    }
    frequency->n_tones = stats->n_paths;
    frequency->length = (size_t)grid->n_subcarriers;
    frequency->steps = grid->subcarriers;
    return stats->n_paths == 1 || grid->n_subcarriers == 1 || grid->subcarrier_spacing > 0 ||
           mimosm_fail(error, "grid needs a subcarrier_spacing, since stats has several paths");
}

static int compare_pairs(const void *left, const void *right)
{
    const mode_pair *a = left, *b = right;
    return (a->power < b->power) - (a->power > b->power);
}

static bool tabulate_modes(mimosm_data_aided *estimator, mimosm_pool *pool, mimosm_pool *scratch,
                           const mimosm_channel_stats_values *stats, size_t lanes,
                           mimosm_error *error)
{
    const mimosm_pilot_grid_values *grid = estimator->grid;
    axis time = {0}, frequency = {0};
    if (!plan_time(&time, &grid->config, stats, error) ||
        !plan_frequency(&frequency, &grid->config, stats, error))
        return false;
    mode_pair *pairs = mimosm_pool_alloc(scratch, time.n_tones * frequency.n_tones, sizeof *pairs);
    if (!find_modes(&time, scratch, error) || !find_modes(&frequency, scratch, error))
        return false;
    size_t n = 0;
    for (size_t t = 0; t < time.n_tones; t++)
        for (size_t f = 0; f < frequency.n_tones; f++)
            if (time.values[t] * frequency.values[f] > weakest_mode)
                pairs[n++] = (mode_pair){time.values[t] * frequency.values[f], t, f};
    if (n * estimator->places > MOST_ENTRIES)
        return mimosm_fail(error,
                           "grid is too large to estimate again: its %zu elements times the %zu "
                           "modes of stats must stay under %d",
                           grid->size, n, MOST_ENTRIES);
    qsort(pairs, n, sizeof *pairs, compare_pairs);
    estimator->n_modes = n;
    estimator->powers = mimosm_pool_alloc(pool, n, sizeof(float));
    estimator->modes = mimosm_pool_alloc(pool, n * estimator->places + (size_t)3 * MIMOSM_MAX_LANES,
                                         sizeof(mimosm_complex));
    for (size_t m = 0; !pool->failed && m < n; m++) {
        estimator->powers[m] = (float)pairs[m].power;
        for (size_t place = 0; place < estimator->places; place++) {
            const size_t element = estimator->elements[place];
            const double complex value =
                time.modes[element / frequency.length * time.n_tones + pairs[m].in_time] *
                frequency
                    .modes[element % frequency.length * frequency.n_tones + pairs[m].in_frequency];
            mimosm_table_put(estimator->modes, lanes, place, n, m, value / sqrt(pairs[m].power));
        }
    }
    return true;
}

bool mimosm_data_aided_init(mimosm_data_aided *estimator, mimosm_pool *pool,
                            const mimosm_pilot_grid *grid, const mimosm_channel_stats *stats,
                            mimosm_isa_id isa, mimosm_error *error)
{
    const mimosm_pilot_grid_values *g = mimosm_pilot_grid_get(grid);
    const mimosm_channel_stats_values *values = mimosm_channel_stats_get(stats);
    if (g->config.span != 1)
        return mimosm_fail(
            error,
            "grid must have a span of 1, since the channel is estimated again within each frame");
    const size_t n_tx = (size_t)values->n_tx, places = mimosm_padded(g->n_data + g->n_pilots);
    *estimator = (mimosm_data_aided){.estimate = PICK_KERNEL(mimosm_estimate_aided, isa),
                                     .grid = g,
                                     .n_tx = n_tx,
                                     .n_rx = (size_t)values->n_rx,
                                     .places = places};
    estimator->elements = mimosm_pool_alloc(pool, places, sizeof *estimator->elements);
    estimator->spreads = mimosm_pool_alloc(pool, places, sizeof *estimator->spreads);
    for (size_t a = 0; a < n_tx; a++)
        estimator->means[a] = mimosm_pool_alloc(pool, places, sizeof(mimosm_complex));
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < g->n_data; i++)
        estimator->elements[i] = g->data_elements[i];
    for (size_t i = 0; i < g->n_pilots; i++) {
        estimator->elements[g->n_data + i] = g->pilot_elements[i];
        for (size_t a = 0; a < n_tx; a++)
            estimator->means[a][g->n_data + i] =
                (mimosm_complex)g->config.pilots[g->pilot_elements[i] * n_tx + a];
    }
    mimosm_pool scratch = {0};
    const bool tabulated =
        tabulate_modes(estimator, pool, &scratch, values, mimosm_isa_lanes(isa), error);
    mimosm_pool_free(&scratch);
    if (!tabulated)
        return false;
    estimator->symbols = mimosm_pool_alloc(pool, places * n_tx, sizeof(mimosm_complex));
    estimator->shares = mimosm_pool_alloc(pool, places * n_tx, sizeof(mimosm_complex));
    estimator->samples = mimosm_pool_alloc(pool, places, sizeof(mimosm_complex));
    estimator->weights = mimosm_pool_alloc(pool, places, sizeof(float));
    estimator->channel =
        mimosm_pool_alloc(pool, places * n_tx * estimator->n_rx, sizeof(mimosm_complex));
    estimator->vectors =
        mimosm_pool_alloc(pool, 4 * n_tx * estimator->n_modes, sizeof(mimosm_complex));
    estimator->diagonal = mimosm_pool_alloc(pool, n_tx * estimator->n_modes, sizeof(float));
    return mimosm_pool_ok(pool, error);
}
