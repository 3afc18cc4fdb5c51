/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/model.h"

#include "base/check.h"
#include "base/tables.h"
#include "estimation/interpolation.h"
#include "estimation/wiener.h"

#include <math.h>

/* The design of one pattern's weights. */
typedef struct {
    const mimosm_model_task *task;
    const mimosm_model *model;
    const mimosm_pattern *pattern;
    mimosm_weights *weights;
    mimosm_pool scratch;
    mimosm_wiener wiener;
    mimosm_interpolator interpolator;
    double complex *rows; /* G of one group: [entry][rank] */
} design;

static bool allocate(design *d, mimosm_pool *pool, size_t *budget, mimosm_error *error)
{
    const mimosm_model_task *task = d->task;
    mimosm_weights *w = d->weights;
    const size_t lanes = task->lanes, n = d->pattern->n_pilots, slots = task->tiling->slots;
    const size_t vectors = mimosm_vectors(n, lanes), entries = slots * task->grid->n_tx;
    const size_t batches = mimosm_vectors(d->pattern->groups, lanes);
    const size_t bytes =
        (vectors * n + batches * (entries * w->rank + (task->n_rx + 1) * task->n_pairs)) * lanes *
        sizeof(mimosm_complex);
    if (bytes > *budget)
        return mimosm_fail(error, "the tables for this grid need more than 2 GiB; use a smaller "
                                  "window or grid, fewer antennas, or fewer models in stats");
    *budget -= bytes;
    w->padded = vectors * lanes;
    w->values = mimosm_pool_alloc(pool, w->padded, sizeof(float));
    w->analysis = mimosm_table_alloc(pool, task->least_squares ? 0 : vectors * n, lanes);
    w->synthesis = mimosm_table_alloc(pool, batches * entries * w->rank, lanes);
    w->residual = mimosm_table_alloc(pool, batches * task->n_pairs, lanes);
    w->errors = mimosm_table_alloc(pool, batches * task->n_rx * task->n_pairs, lanes);
    w->inverses = mimosm_pool_alloc(pool, task->n_rx * w->padded, sizeof(float));
    w->gains = mimosm_pool_alloc(pool, task->n_rx * w->padded, sizeof(float));
    w->spreads = mimosm_pool_alloc(pool, task->n_rx * w->padded, sizeof(float));
    if (d->model->mean) {
        w->mean_modes = mimosm_table_alloc(pool, task->n_rx * vectors, lanes);
        w->mean_phasors = mimosm_table_alloc(pool, batches * slots, lanes);
    }
    d->rows = mimosm_pool_alloc(&d->scratch, entries * w->rank, sizeof *d->rows);
    return mimosm_pool_ok(pool, error) && mimosm_pool_ok(&d->scratch, error);
}

static double complex los_phasor(const mimosm_model *model, mimosm_place place)
{
    return cexp(2 * M_PI * I * (model->los_rate * place.symbol + model->los_slope * place.bin));
}

static void fill_mean_modes(const design *d)
{
    const size_t n = d->pattern->n_pilots, n_tx = d->task->grid->n_tx;
    for (size_t r = 0; r < d->task->n_rx; r++) {
        double complex modes[MIMOSM_MAX_WINDOW] = {0};
        for (size_t pilot = 0; pilot < n; pilot++) {
            double complex y = 0;
            for (size_t a = 0; a < n_tx; a++)
                y += d->model->mean[r * n_tx + a] * d->pattern->pilots[pilot * n_tx + a];
            y *= los_phasor(d->model, d->pattern->pilot_places[pilot]);
            for (size_t m = 0; m < n; m++)
                modes[m] += conj(d->wiener.vectors[pilot * n + m]) * y;
        }
        for (size_t m = 0; m < n; m++)
            mimosm_table_put(d->weights->mean_modes, d->task->lanes, r * d->weights->padded + m, 1,
                             0, modes[m]);
    }
}

static void fill_modes(const design *d)
{
    const size_t n = d->pattern->n_pilots;
    for (size_t m = 0; m < n; m++) {
        d->weights->values[m] = (float)d->wiener.values[m];
        for (size_t pilot = 0; pilot < n; pilot++)
            mimosm_table_put(d->weights->analysis, d->task->lanes, m, n, pilot,
                             conj(d->wiener.vectors[pilot * n + m]));
    }
    if (d->model->mean)
        fill_mean_modes(d);
}

static void fill_residual(const design *d, size_t group, const mimosm_place *places)
{
    const mimosm_prior *prior = d->wiener.prior;
    const size_t n_tx = prior->n_tx, rank = d->weights->rank;
    for (size_t pair = 0; pair < d->task->n_pairs; pair++) {
        const size_t i = d->task->pairs[pair][0], j = d->task->pairs[pair][1];
        double complex rest =
            mimosm_prior_between(prior, i % n_tx, places[i / n_tx], places[j / n_tx]) *
            prior->tx_cov[i % n_tx * n_tx + j % n_tx];
        for (size_t m = 0; m < rank; m++)
            rest -= d->rows[i * rank + m] * conj(d->rows[j * rank + m]);
        mimosm_table_put(d->weights->residual, d->task->lanes, group, d->task->n_pairs, pair, rest);
    }
}

static void fill_group(const design *d, size_t group)
{
    const mimosm_model_task *task = d->task;
    const size_t slots = task->tiling->slots, per_slot = task->grid->n_tx * d->weights->rank;
    const mimosm_place *places = d->pattern->target_places + group * slots;
    for (size_t slot = 0; slot < slots; slot++) {
        if (task->least_squares)
            mimosm_interpolator_rows(&d->interpolator, places[slot], d->rows + slot * per_slot);
        else
            mimosm_wiener_rows(&d->wiener, places[slot], d->rows + slot * per_slot);
        if (d->model->mean)
            mimosm_table_put(d->weights->mean_phasors, task->lanes, group, slots, slot,
                             los_phasor(d->model, places[slot]));
    }
    for (size_t i = 0; i < slots * per_slot; i++)
        mimosm_table_put(d->weights->synthesis, task->lanes, group, slots * per_slot, i,
                         d->rows[i]);
    if (!task->least_squares && !task->without_residual)
        fill_residual(d, group, places);
}

static bool fill_weights(design *d, mimosm_pool *pool, const mimosm_prior *prior, size_t *budget,
                         mimosm_error *error)
{
    const mimosm_model_task *task = d->task;
    if (!(task->least_squares
              ? mimosm_interpolator_init(&d->interpolator, &d->scratch, d->pattern,
                                         task->grid->n_tx, task->interpolation, error)
              : mimosm_wiener_init(&d->wiener, &d->scratch, prior, d->pattern, error)))
        return false;
    d->weights->rank = task->least_squares ? d->pattern->n_pilots : d->wiener.rank;
    if (!allocate(d, pool, budget, error))
        return false;
    if (!task->least_squares)
        fill_modes(d);
    for (size_t group = 0; group < d->pattern->groups; group++)
        fill_group(d, group);
    return true;
}

static bool copy_stats(mimosm_model *model, mimosm_pool *pool, const mimosm_model_task *task,
                       const mimosm_channel_stats *stats, size_t row, mimosm_error *error)
{
    const size_t n_rx = task->n_rx, links = n_rx * task->grid->n_tx;
    const double k_factor = stats ? stats->values.k_factor : 0;
    model->weights = mimosm_pool_alloc(pool, task->tiling->n_patterns, sizeof *model->weights);
    model->rx_corr = mimosm_pool_alloc(pool, n_rx * n_rx, sizeof *model->rx_corr);
    model->forward = mimosm_pool_alloc(pool, n_rx * n_rx, sizeof *model->forward);
    model->back = mimosm_pool_alloc(pool, n_rx * n_rx, sizeof *model->back);
    if (k_factor > 0) {
        model->mean = mimosm_pool_alloc(pool, links, sizeof *model->mean);
        model->rotated_mean = mimosm_pool_alloc(pool, links, sizeof *model->rotated_mean);
    }
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < n_rx * n_rx; i++)
        model->rx_corr[i] = stats ? stats->values.rx_corr[i] / (1 + k_factor) *
                                        sqrt(mimosm_row_power(stats, row + i / n_rx) *
                                             mimosm_row_power(stats, row + i % n_rx))
                                  : i % (n_rx + 1) == 0;
    if (stats && k_factor > 0) {
        const mimosm_pilot_grid_config *frame = &task->grid->values.config;
        for (size_t link = 0; link < links; link++)
            model->mean[link] =
                stats->values.los[row * task->grid->n_tx + link] * sqrt(k_factor / (1 + k_factor));
        model->los_rate = stats->values.doppler * stats->values.los_doppler * frame->symbol_time;
        model->los_slope = -frame->subcarrier_spacing * stats->scatter.delays[stats->los_path];
    }
    return true;
}

bool mimosm_model_init(mimosm_model *model, mimosm_pool *pool, const mimosm_model_task *task,
                       const mimosm_channel_stats *stats, size_t row, size_t *budget,
                       mimosm_error *error)
{
    mimosm_pool scratch = {0};
    mimosm_prior prior = {0};
    bool built = copy_stats(model, pool, task, stats, row, error) &&
                 (!stats ||
                  mimosm_prior_init(&prior, &scratch, task->grid, stats, row, task->tiling, error));
    for (const mimosm_pattern *pattern = task->tiling->patterns; built && pattern;
         pattern = pattern->next) {
        design d = {.task = task,
                    .model = model,
                    .pattern = pattern,
                    .weights = &model->weights[pattern->number]};
        built = fill_weights(&d, pool, &prior, budget, error);
        mimosm_pool_free(&d.scratch);
    }
    mimosm_pool_free(&scratch);
    return built;
}

void mimosm_model_rotate(mimosm_model *model, const mimosm_model_task *task,
                         const mimosm_rotation *rotation)
{
    const size_t n_rx = task->n_rx, n_tx = task->grid->n_tx;
    model->rotated = !rotation->identity;
    model->spectra = model->rotated ? n_rx : 1;
    for (size_t r = 0; r < n_rx; r++)
        model->powers[r] = (float)rotation->powers[r];
    for (size_t i = 0; i < n_rx * n_rx; i++) {
        model->forward[i] = (mimosm_complex)rotation->forward[i];
        model->back[i] = (mimosm_complex)rotation->back[i];
    }
    for (size_t link = 0; model->mean && link < n_rx * n_tx; link++) {
        double complex sum = 0;
        for (size_t r = 0; r < n_rx; r++)
            sum += rotation->forward[link / n_tx * n_rx + r] * model->mean[r * n_tx + link % n_tx] *
                   model->mean_gains[r];
        model->rotated_mean[link] = (mimosm_complex)sum;
    }
    for (size_t pattern = 0; pattern < task->tiling->n_patterns; pattern++)
        model->weights[pattern].gains_noise = model->weights[pattern].errors_noise = -1;
}
