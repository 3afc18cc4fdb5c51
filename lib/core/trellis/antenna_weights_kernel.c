/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ψ is diagonal: for each transmit antenna, the noise plus its estimates' mean error. */
#include "base/lanes_io.h"
#include "precoding/svd_lanes.h"
#include "trellis/antenna_weights_private.h"

enum { MOST = MIMOSM_MAX_TRELLIS_ANTENNAS };

/* The top eigenvector of Ψ⁻¹ĤᴴĤ is Ψ^−½ times the top right singular vector of ĤΨ^−½. */
static void strongest_direction(const mimosm_antenna_weights *weights, const vf *errors, vc *w)
{
    const size_t n_tx = weights->n_tx, links = weights->n_rx * n_tx;
    vc *whitened = weights->whitened, v[MOST * MOST];
    vf scales[MOST], squares[MOST], best = vf_set(0);
    for (size_t a = 0; a < n_tx; a++) {
        scales[a] = 1 / vf_sqrt(errors[a] + weights->noise_var);
        for (size_t link = a; link < links; link += n_tx)
            whitened[link] = vc_scale(((const vc *)weights->h)[link], scales[a]);
    }
    const vf peak = peak_of(whitened, links);
    for (size_t link = 0; link < links; link++)
        whitened[link] =
            vc_select(vf_less(vf_set(1e-30F), peak), vc_scale(whitened[link], 1 / peak), vc_zero());
    decompose(whitened, weights->n_rx, n_tx, v, squares);
    for (size_t mode = 0; mode < n_tx; mode++) {
        for (size_t a = 0; a < n_tx; a++)
            w[a] = vc_select(vf_less(best, squares[mode]), vc_scale(v[a * n_tx + mode], scales[a]),
                             w[a]);
        best = vf_max(squares[mode], best);
    }
}

static void best_antenna(const mimosm_antenna_weights *weights, const vf *errors, vc *w)
{
    vf best = vf_set(0);
    for (size_t mode = 0; mode < weights->n_tx; mode++) {
        const vf worth =
            (weights->powers[mode] - errors[mode]) / (errors[mode] + weights->noise_var);
        for (size_t a = 0; a < weights->n_tx; a++)
            w[a].re = vf_select(vf_less(best, worth), vf_set(a == mode ? 1.0F : 0.0F), w[a].re);
        best = vf_max(worth, best);
    }
}

static void find_weights(const mimosm_antenna_weights *weights, vc *w)
{
    const size_t n_tx = weights->n_tx;
    vf errors[MOST], norm = vf_set(0);
    for (size_t a = 0; a < n_tx; a++) {
        w[a] = vc_set(1);
        errors[a] = vf_set(0);
        for (size_t r = 0; r < weights->n_rx; r++)
            errors[a] += ((const vf *)weights->errors)[r * n_tx + a] / (float)weights->n_rx;
    }
    if (weights->method == MIMOSM_WEIGHTS_ESTIMATE)
        strongest_direction(weights, errors, w);
    if (weights->method == MIMOSM_WEIGHTS_STATISTICS)
        best_antenna(weights, errors, w);
    for (size_t a = 0; a < n_tx; a++)
        norm = vc_add_norm(norm, w[a]);
    const vf scale = vf_sqrt((float)n_tx / norm);
    for (size_t a = 0; a < n_tx; a++)
        w[a] = vc_select(vf_finite(scale), vc_scale(w[a], scale), vc_set(1));
}

void KERNEL(mimosm_weigh_antennas)(const mimosm_antenna_weights *weights, const mimosm_complex *csi,
                                   const float *variances, const mimosm_weighted_link *output,
                                   size_t items)
{
    const size_t n_tx = weights->n_tx, links = weights->n_rx * n_tx;
    vc *h = weights->h, w[MOST], precoder[MOST * MOST];
    vf *errors = weights->errors;
    memset(precoder, 0, n_tx * n_tx * sizeof *precoder);
    for (size_t done = 0; done < items; done += LANES) {
        const unsigned count = lanes_left(done, items);
        load_rows((const float *)(csi + done * links), 2 * links, 2 * links, count, (vf *)h);
        load_rows(variances + done * links, links, links, count, errors);
        find_weights(weights, w);
        for (size_t a = 0; a < n_tx; a++) {
            precoder[a * (n_tx + 1)] = w[a];
            for (size_t link = a; link < links; link += n_tx) {
                h[link] = vc_mul(h[link], w[a]);
                errors[link] *= vc_norm(w[a]);
            }
        }
        store_rows((float *)(output->precoder + done * n_tx * n_tx), 2 * n_tx * n_tx, count,
                   (const vf *)precoder);
        if (output->csi)
            store_rows((float *)(output->csi + done * links), 2 * links, count, (const vf *)h);
        if (output->variances)
            store_rows(output->variances + done * links, links, count, errors);
    }
}
