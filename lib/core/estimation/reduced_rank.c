/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/reduced_rank_private.h"

#include "base/check.h"
#include "base/linalg.h"
#include "base/tables.h"
#include "estimation/direction.h"

#include <math.h>

enum { MAX_BLOCKS = MIMOSM_MAX_ANTENNAS, MAX_TAPS = 1024, MAX_BASIS = 1 << 22 };

static int span_of(const mimosm_pilot_grid *grid)
{
    const int *bins = grid->values.config.subcarriers;
    return bins[grid->n_subcarriers - 1] - bins[0] + 1;
}

static bool check_config(const mimosm_reduced_rank_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "grid", config->grid))
        return false;
    const mimosm_pilot_grid_config *frame = &config->grid->values.config;
    const int most_taps =
        (int)fmin(fmin(frame->n_subcarriers, MAX_TAPS), (double)MAX_BASIS / frame->n_subcarriers);
    return mimosm_check_antennas(error, "n_rx", config->n_rx) &&
           mimosm_check_int(error, "blocks", config->blocks, 1, MAX_BLOCKS) &&
           mimosm_check_int(error, "taps", config->taps, 1, most_taps) &&
           mimosm_check_int(error, "tx_order", config->tx_order, 1, frame->n_tx) &&
           mimosm_check_int(error, "time_order (at most blocks)", config->time_order, 1,
                            config->blocks) &&
           mimosm_check_int(error, "rx_order", config->rx_order, 0, config->n_rx) &&
           (!config->fft_size || mimosm_check_int(error, "fft_size", config->fft_size,
                                                  span_of(config->grid), MIMOSM_MAX_FFT_SIZE)) &&
           mimosm_check_int(error, "iterations", config->iterations, 0, 100) &&
           (!config->start || mimosm_check_real(error, "start", *config->start, -0.5, 0.5)) &&
           mimosm_check_int(error, "blocks x the elements of grid x n_rx x n_tx",
                            (int64_t)config->grid->values.size * config->blocks * config->n_rx *
                                frame->n_tx,
                            1, MIMOSM_MAX_FRAME_CSI);
}

static const double complex *pilot_of(const mimosm_reduced_rank *e, size_t symbol, size_t k)
{
    return mimosm_pilot_at(e->grid, e->symbols[symbol] * e->grid->n_subcarriers + k);
}

static bool check_orthogonal(mimosm_reduced_rank *e, mimosm_error *error)
{
    const size_t n_tx = e->grid->n_tx;
    for (size_t k = 0; k < e->grid->n_subcarriers; k++) {
        for (size_t i = 0; i < n_tx * n_tx; i++) {
            double complex sum = 0;
            for (size_t s = 0; s < e->n_symbols; s++)
                sum += pilot_of(e, s, k)[i / n_tx] * conj(pilot_of(e, s, k)[i % n_tx]);
            if (k == 0 && i == 0)
                e->pilot_energy = creal(sum);
            if (!(cabs(sum - (i % (n_tx + 1) ? 0 : e->pilot_energy)) < 1e-5 * e->pilot_energy))
                return mimosm_fail(error,
                                   "grid must give all antennas orthogonal pilots of one power on "
                                   "every subcarrier, as pilot_grid.preamble does, but subcarrier "
                                   "%zu has none such; lmmse_estimator takes any grid",
                                   k);
        }
    }
    return true;
}

static bool plan_despreading(mimosm_reduced_rank *e, size_t lanes, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = e->grid;
    const size_t width = grid->n_subcarriers, n_tx = grid->n_tx;
    e->symbols = mimosm_pool_alloc(&e->pool, grid->symbols, sizeof *e->symbols);
    for (size_t p = 0; e->symbols && p < grid->values.n_pilots; p++) {
        const uint32_t symbol = (uint32_t)(grid->values.pilot_elements[p] / width);
        if (!e->n_symbols || e->symbols[e->n_symbols - 1] != symbol)
            e->symbols[e->n_symbols++] = symbol;
    }
    const size_t columns = e->n_symbols * n_tx;
    e->despread = mimosm_table_alloc(&e->pool, mimosm_vectors(width, lanes) * columns, lanes);
    if (!mimosm_pool_ok(&e->pool, error) || !check_orthogonal(e, error))
        return false;
    for (size_t k = 0; k < width; k++)
        for (size_t i = 0; i < columns; i++)
            mimosm_table_put(e->despread, lanes, k, columns, i,
                             conj(pilot_of(e, i / n_tx, k)[i % n_tx]) / e->pilot_energy);
    return true;
}

/* F·V/√λ, from the eigenvectors of FᴴF. Guard bands make some taps nearly dependent. */
static bool find_basis(mimosm_reduced_rank *e, size_t taps, int fft_size, mimosm_pool *scratch,
                       mimosm_error *error)
{
    const size_t width = e->grid->n_subcarriers;
    double complex *responses = mimosm_pool_alloc(scratch, width * taps, sizeof *responses);
    double complex *gram = mimosm_pool_alloc(scratch, 2 * taps * taps, sizeof *gram);
    e->basis = mimosm_pool_alloc(&e->pool, width * taps, sizeof *e->basis);
    if (!mimosm_pool_ok(scratch, error) || !mimosm_pool_ok(&e->pool, error))
        return false;
    double complex *scaled = gram + taps * taps, *lags = scaled;
    for (size_t k = 0; k < width; k++) {
        for (size_t d = 0; d < taps; d++) {
            responses[k * taps + d] =
                cexp(-2 * M_PI * I * e->grid->values.config.subcarriers[k] * (double)d / fft_size);
            lags[d] += responses[k * taps + d];
        }
    }
    for (size_t i = 0; i < taps; i++)
        for (size_t j = 0; j < taps; j++)
            gram[i * taps + j] = j >= i ? lags[j - i] : conj(lags[i - j]);
    double values[MAX_TAPS];
    if (!mimosm_hermitian_eigen(taps, gram, values, true, error))
        return false;
    while (e->rank < taps && values[taps - 1 - e->rank] > 1e-9 * values[taps - 1])
        e->rank++;
    for (size_t d = 0; d < taps; d++)
        for (size_t m = 0, column = taps - e->rank; m < e->rank; m++, column++)
            scaled[d * e->rank + m] = gram[d * taps + column] / sqrt(values[column]);
    mimosm_matrix_product(width, taps, e->rank, responses, scaled, e->basis);
    return true;
}

static bool fill_tables(mimosm_reduced_rank *e, size_t lanes, mimosm_error *error)
{
    const size_t width = e->grid->n_subcarriers, n_tx = e->grid->n_tx;
    const size_t links = e->axes[MIMOSM_OVER_RX].size * n_tx;
    mimosm_pool *pool = &e->pool;
    e->vectors = mimosm_vectors(e->rank, lanes);
    e->analysis = mimosm_table_alloc(pool, e->vectors * width, lanes);
    e->synthesis = mimosm_table_alloc(pool, mimosm_vectors(width, lanes) * e->rank, lanes);
    e->rows = mimosm_pool_alloc(pool, links * mimosm_padded(width), sizeof *e->rows);
    e->response = mimosm_pool_alloc(pool, links * mimosm_padded(width), sizeof *e->response);
    for (size_t i = 0; i < 2; i++)
        e->taps[i] =
            mimosm_table_alloc(pool, e->axes[MIMOSM_OVER_TIME].size * links * e->vectors, lanes);
    e->matrix = mimosm_pool_complex_lanes(pool, links);
    e->correlation = mimosm_pool_alloc(pool, 3 * n_tx * n_tx, sizeof *e->correlation);
    for (mimosm_axis *axis = e->axes; axis < e->axes + MIMOSM_AXES; axis++) {
        const size_t entries = axis->size * axis->size;
        axis->projector = mimosm_pool_alloc(pool, entries, sizeof *axis->projector);
        axis->applied = mimosm_pool_alloc(pool, entries, sizeof *axis->applied);
        if (!mimosm_pool_ok(pool, error))
            return false;
        mimosm_polynomial_projector(axis->size, axis->order, axis->projector);
        for (size_t i = 0; i < entries; i++)
            axis->applied[i] = (mimosm_complex)axis->projector[i];
    }
    for (size_t k = 0; k < width; k++) {
        for (size_t m = 0; m < e->rank; m++) {
            mimosm_table_put(e->analysis, lanes, m, width, k, conj(e->basis[k * e->rank + m]));
            mimosm_table_put(e->synthesis, lanes, k, e->rank, m, e->basis[k * e->rank + m]);
        }
    }
    return true;
}

mimosm_reduced_rank *mimosm_reduced_rank_create(const mimosm_reduced_rank_config *config,
                                                mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_reduced_rank *e = mimosm_object_create(sizeof *e, error);
    if (!e)
        return NULL;
    const size_t n_rx = (size_t)config->n_rx, lanes = mimosm_isa_lanes(isa);
    *e = (mimosm_reduced_rank){
        .reduce = PICK_KERNEL(mimosm_reduce_rank, isa),
        .grid = config->grid,
        .axes = {{.size = (size_t)config->blocks, .order = (size_t)config->time_order},
                 {.size = n_rx, .order = config->rx_order ? (size_t)config->rx_order : n_rx},
                 {.size = config->grid->n_tx, .order = (size_t)config->tx_order}},
        .iterations = config->iterations,
        .start = config->start ? mimosm_wrap_direction(*config->start) : NAN};
    mimosm_pool scratch = {0};
    const bool built =
        mimosm_kept_init(&e->kept, &e->pool, e->grid, n_rx, config->keep_pilots, error) &&
        plan_despreading(e, lanes, error) &&
        find_basis(e, (size_t)config->taps, config->fft_size ? config->fft_size : span_of(e->grid),
                   &scratch, error) &&
        fill_tables(e, lanes, error);
    mimosm_pool_free(&scratch);
    if (built)
        return e;
    mimosm_reduced_rank_destroy(e);
    return NULL;
}

void mimosm_reduced_rank_process(mimosm_reduced_rank *estimator, const mimosm_complex *const *rx,
                                 mimosm_complex *const *out, mimosm_complex *csi, float *directions,
                                 size_t windows)
{
    const mimosm_pilot_grid *grid = estimator->grid;
    const size_t blocks = estimator->axes[MIMOSM_OVER_TIME].size;
    const size_t n_rx = estimator->axes[MIMOSM_OVER_RX].size;
    const size_t entries = blocks * estimator->kept.count * n_rx * grid->n_tx;
    mimosm_kept_copy(&estimator->kept, grid, n_rx, rx, out, windows * blocks);
    for (size_t window = 0; window < windows; window++) {
        const float direction =
            estimator->reduce(estimator, rx, window * blocks * grid->values.size,
                              csi ? csi + window * entries : NULL);
        if (directions)
            directions[window] = direction;
    }
}

void mimosm_reduced_rank_destroy(mimosm_reduced_rank *estimator)
{
    mimosm_object_destroy(estimator);
}
