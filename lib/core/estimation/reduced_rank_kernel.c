/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/lanes_io.h"
#include "base/multiply_lanes.h"
#include "base/tables.h"
#include "estimation/direction.h"
#include "estimation/reduced_rank_private.h"

/* One frame's least-squares estimates, into `rows`. Lanes run across subcarriers. */
static void despread(const mimosm_reduced_rank *e, const mimosm_complex *const *rx, size_t first)
{
    const size_t width = e->grid->n_subcarriers, padded = mimosm_padded(width),
                 n_tx = e->grid->n_tx;
    vc *sums = e->matrix;
    for (size_t r = 0; r < e->axes[MIMOSM_OVER_RX].size; r++) {
        const vc *weight = e->despread;
        for (size_t k = 0; k < width; k += LANES) {
            memset(sums, 0, n_tx * sizeof *sums);
            for (size_t s = 0; s < e->n_symbols; s++) {
                const vc y =
                    vc_load(rx[r] + first + e->symbols[s] * width + k, 1, lanes_left(k, width));
                for (size_t a = 0; a < n_tx; a++)
                    sums[a] = vc_add_mul(sums[a], y, *weight++);
            }
            for (size_t a = 0; a < n_tx; a++)
                vc_store(e->rows + (r * n_tx + a) * padded + k, 1, LANES, sums[a]);
        }
    }
}

/* Projects taps[0] along one axis. */
static void project(mimosm_reduced_rank *e, mimosm_axis_name name)
{
    const mimosm_axis *axis = &e->axes[name];
    if (axis->order == axis->size)
        return;
    size_t outer = 1, inner = e->vectors;
    for (size_t other = 0; other < MIMOSM_AXES; other++) {
        outer *= other < name ? e->axes[other].size : 1;
        inner *= other > name ? e->axes[other].size : 1;
    }
    vc *from = e->taps[0], *to = e->taps[1];
    for (size_t i = 0; i < outer * axis->size * inner; i += axis->size * inner)
        transform(axis->applied, axis->size, inner, inner, 1, from + i, to + i);
    e->taps[0] = to;
    e->taps[1] = from;
}

/* Fills R = Σ g·gᴴ, and returns its trace. */
static double correlate(const mimosm_reduced_rank *e)
{
    const size_t n_tx = e->grid->n_tx, vectors = e->vectors;
    const size_t rows = e->axes[MIMOSM_OVER_TIME].size * e->axes[MIMOSM_OVER_RX].size;
    double trace = 0;
    for (size_t i = 0; i < n_tx; i++) {
        for (size_t j = 0; j <= i; j++) {
            const vc *g = e->taps[0];
            vc sum = vc_zero();
            for (size_t row = 0; row < rows; row++, g += n_tx * vectors)
                for (size_t v = 0; v < vectors; v++)
                    sum = vc_add_conj_mul(sum, g[j * vectors + v], g[i * vectors + v]);
            e->correlation[i * n_tx + j] = vc_total(sum);
            e->correlation[j * n_tx + i] = conj(e->correlation[i * n_tx + j]);
        }
        trace += creal(e->correlation[i * n_tx + i]);
    }
    return trace;
}

static double steer_to_direction(const mimosm_reduced_rank *e)
{
    const mimosm_axis *tx = &e->axes[MIMOSM_OVER_TX];
    const size_t n = tx->size;
    double complex *work = e->correlation + n * n;
    double direction = isnan(e->start) ? mimosm_lag_one_direction(n, e->correlation) : e->start;
    for (int i = 0; i < e->iterations; i++)
        direction = mimosm_refine_direction(n, e->correlation, tx->projector, direction, work);
    mimosm_steer(n, tx->projector, direction, work);
    for (size_t i = 0; i < n * n; i++)
        tx->applied[i] = (mimosm_complex)work[i];
    return direction;
}

/* Writes the channel of one frame, from its taps. */
static void store_frame(const mimosm_reduced_rank *e, size_t links, const vc *taps,
                        mimosm_complex *csi)
{
    const size_t width = e->grid->n_subcarriers;
    for (size_t i = 0; i < links * e->vectors; i++)
        vc_store(e->rows + i * LANES, 1, LANES, taps[i]);
    for (size_t k = 0; k < width; k += LANES) {
        multiply((product){(const vc *)e->synthesis + k / LANES * e->rank, 1, e->rank, e->rows,
                           links, e->vectors * LANES, e->matrix, 1});
        store_rows((float *)(e->response + k * links), 2 * links, LANES, e->matrix);
    }
    for (const mimosm_run *run = e->kept.runs.first; run < e->kept.runs.end; run++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a grid has a subcarrier */
        for (size_t left = run->count, k = run->place % width; left; k = 0) {
            const size_t count = left < width - k ? left : width - k;
            memcpy(csi, e->response + k * links, count * links * sizeof *csi);
            csi += count * links;
            left -= count;
        }
    }
}

float KERNEL(mimosm_reduce_rank)(mimosm_reduced_rank *estimator, const mimosm_complex *const *rx,
                                 size_t first, mimosm_complex *csi)
{
    mimosm_reduced_rank *e = estimator;
    const size_t blocks = e->axes[MIMOSM_OVER_TIME].size, width = e->grid->n_subcarriers;
    const size_t links = e->axes[MIMOSM_OVER_RX].size * e->grid->n_tx,
                 per_block = links * e->vectors;
    for (size_t block = 0; block < blocks; block++) {
        despread(e, rx, first + block * e->grid->values.size);
        multiply((product){e->analysis, e->vectors, width, e->rows, links, mimosm_padded(width),
                           (vc *)e->taps[0] + block * per_block, e->vectors});
    }
    project(e, MIMOSM_OVER_TIME);
    project(e, MIMOSM_OVER_RX);
    const double energy = correlate(e);
    if (!(energy > 0 && energy < INFINITY)) {
        if (csi)
            memset(csi, 0, blocks * e->kept.count * links * sizeof *csi);
        return NAN;
    }
    const double direction = steer_to_direction(e);
    if (csi)
        project(e, MIMOSM_OVER_TX);
    for (size_t block = 0; csi && block < blocks; block++)
        store_frame(e, links, (const vc *)e->taps[0] + block * per_block,
                    csi + block * e->kept.count * links);
    return (float)direction;
}
