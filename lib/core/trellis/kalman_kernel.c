/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The optimum receiver on one carrier. A row is m, then P above the diagonal, then P's diagonal. */
#include "trellis/optimum_lanes.h"

enum { MOST = MIMOSM_MAX_TRELLIS_ANTENNAS };

INLINE vc innovation(size_t n_tx, const vf *row, const vc *x, vc y)
{
    UNROLL
    for (size_t a = 0; a < n_tx; a++)
        y = vc_sub_mul(y, ((const vc *)row)[a], x[a]);
    return y;
}

/* Updates a row with the sample y of the vector x. Returns |e|²/s and s. */
INLINE vc absorb(size_t n_tx, vf *restrict row, const vc *restrict x, vc y)
{
    vc *m = (vc *)row, *above = m + n_tx, g[MOST];
    vf *diagonal = row + n_tx * (n_tx + 1), seen = vf_set(0);
    const vc e = innovation(n_tx, row, x, y);
    for (size_t a = 0; a < n_tx; a++)
        g[a] = vc_scale(x[a], diagonal[a]);
    for (size_t a = 0, i = 0; a < n_tx; a++) {
        for (size_t b = a + 1; b < n_tx; b++, i++) {
            g[a] = vc_add_mul(g[a], above[i], x[b]);
            g[b] = vc_add_conj_mul(g[b], above[i], x[a]);
        }
        seen += x[a].re * g[a].re + x[a].im * g[a].im;
    }
    const vf s = 1 + vf_max(seen, vf_set(0)), inverse = 1 / s;
    for (size_t a = 0, i = 0; a < n_tx; a++) {
        const vc gain = vc_scale(g[a], inverse);
        m[a] = vc_add_conj_mul(m[a], gain, e);
        diagonal[a] = vf_max(diagonal[a] - (gain.re * g[a].re + gain.im * g[a].im), vf_set(0));
        for (size_t b = a + 1; b < n_tx; b++, i++)
            above[i] = vc_sub_mul(above[i], gain, vc_conj(g[b]));
    }
    return (vc){vc_norm(e) * inverse, s};
}

INLINE vf branch_cost(const mimosm_optimum_receiver *receiver, size_t n_tx, size_t slots,
                      const vf *survivor, size_t label, const vc *y)
{
    const size_t width = n_tx * (n_tx + 2), n_rx = receiver->n_rx, last = slots - 1;
    const vc *x = (const vc *)receiver->points + label * slots * n_tx;
    const float *terms = receiver->viterbi.terms + (label * slots + last) * width;
    vf cost = vf_set(0), spread = vf_set(1);
    for (size_t r = 0; r < n_rx; r++) {
        const vf *row = survivor + r * width;
        /* Later slots see what the earlier ones have taught. */
        if (slots > 1)
            row = memcpy(receiver->viterbi.features, row, width * sizeof *row);
        for (size_t slot = 0; slot < last; slot++) {
            const vc parts =
                absorb(n_tx, receiver->viterbi.features, x + slot * n_tx, y[slot * n_rx + r]);
            cost += parts.re + vf_log(parts.im);
        }
        vf s = vf_set(1);
        for (size_t i = 2 * n_tx; i < width; i++)
            s += row[i] * terms[i];
        s = vf_max(s, vf_set(1));
        cost += vc_norm(innovation(n_tx, row, x + last * n_tx, y[last * n_rx + r])) / s;
        spread *= s;
        if (r % 4 == 3 || r == n_rx - 1) { /* four cannot overflow */
            cost += vf_log(spread);
            spread = vf_set(1);
        }
    }
    return cost;
}

INLINE void start_survivors(const mimosm_optimum_receiver *receiver, size_t n_tx)
{
    vf *to = receiver->survivors[0];
    for (size_t state = 0; state < receiver->viterbi.code->states; state++) {
        for (size_t r = 0; r < receiver->n_rx; r++) {
            const mimosm_complex *covariance = receiver->gains + r * n_tx * n_tx;
            vc *entry = (vc *)to;
            for (size_t a = 0; a < n_tx; a++)
                *entry++ = ((const vc *)receiver->estimates)[r * n_tx + a];
            for (size_t a = 0; a < n_tx; a++)
                for (size_t b = a + 1; b < n_tx; b++)
                    *entry++ = vc_set(covariance[a * n_tx + b]);
            to = (vf *)entry;
            for (size_t a = 0; a < n_tx; a++)
                *to++ = vf_set(__real__ covariance[a * (n_tx + 1)]);
        }
    }
}

INLINE void search(const mimosm_optimum_receiver *receiver, size_t n_tx, size_t slots,
                   const frame_batch *batch)
{
    const mimosm_viterbi *viterbi = &receiver->viterbi;
    const mimosm_trellis_code *code = viterbi->code;
    const size_t size = receiver->survivor, n_rx = receiver->n_rx;
    start_survivors(receiver, n_tx);
    for (size_t step = 0; step < viterbi->steps; step++) {
        const vc *y = load_step(receiver, batch, step);
        const vf *old = receiver->survivors[step % 2];
        vf *to = receiver->survivors[1 - step % 2];
        for (size_t branch = 0; branch < code->states * code->inputs; branch++)
            ((vf *)viterbi->costs)[branch] =
                branch_cost(receiver, n_tx, slots, old + (branch >> code->bits) * size,
                            code->values.labels[branch], y);
        KERNEL(mimosm_viterbi_advance)(viterbi, step, false, batch->first, batch->count);
        for (size_t state = 0; state < code->states; state++, to += size) {
            KERNEL(mimosm_viterbi_inherit)
            (viterbi, step, state, old, size, receiver->points, 2 * slots * n_tx, to);
            for (size_t slot = 0; slot < slots; slot++)
                for (size_t r = 0; r < n_rx; r++)
                    absorb(n_tx, to + r * n_tx * (n_tx + 2), (const vc *)(to + size) + slot * n_tx,
                           y[slot * n_rx + r]);
        }
    }
}

void KERNEL(mimosm_kalman_search)(const mimosm_optimum_receiver *receiver, const frame_batch *batch)
{
    const size_t slots = receiver->viterbi.code->slots;
    if (receiver->n_tx == 2 && slots == 1)
        search(receiver, 2, 1, batch);
    else
        search(receiver, receiver->n_tx, slots, batch);
}
