/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The optimum receiver on several carriers. A survivor has, for each link, what it predicts for the
 * next observation, and then the modes c of each link. */
#include "trellis/optimum_lanes.h"

INLINE vc predict(const mimosm_spectral *s, size_t carrier, const vc *modes)
{
    vc sum = vc_zero();
    for (size_t i = 0; i < s->rank; i++)
        sum = vc_add_mul(sum, vc_set(s->rows[carrier * s->rank + i]), modes[i]);
    return sum;
}

INLINE void correct(const mimosm_spectral *s, size_t entry, vc error, vc *modes)
{
    for (size_t i = 0; i < s->rank; i++)
        modes[i] = vc_add_mul(modes[i], vc_set(s->gains[entry * s->rank + i]), error);
}

/* The modes before any data. */
static vc *first_modes(const mimosm_optimum_receiver *receiver)
{
    const mimosm_spectral *s = &receiver->spectral;
    const size_t links = receiver->links;
    const vc *estimates = receiver->estimates;
    vc *modes = (vc *)receiver->survivors[0] + links;
    memset(modes, 0, links * s->rank * sizeof *modes);
    for (size_t k = 0; s->pilots_first && k < receiver->carriers.count; k++) {
        for (size_t link = 0; link < links; link++) {
            vc *own = modes + link * s->rank;
            correct(s, k * links + link, vc_sub(estimates[k * links + link], predict(s, k, own)),
                    own);
        }
    }
    return modes;
}

void KERNEL(mimosm_spectral_smooth)(const mimosm_optimum_receiver *receiver)
{
    const mimosm_spectral *s = &receiver->spectral;
    const size_t links = receiver->links, n_tx = receiver->n_tx;
    const vc *modes = first_modes(receiver);
    vc *rotated = receiver->survivors[0];
    for (size_t k = 0; k < receiver->carriers.count; k++) {
        for (size_t link = 0; link < links; link++)
            rotated[link] =
                vc_add(vc_set(s->means[k * links + link]), predict(s, k, modes + link * s->rank));
        transform(s->back, n_tx, 1, receiver->n_rx, n_tx, rotated,
                  (vc *)receiver->estimates + k * links);
    }
}

/* What is left of a row's samples beside the channel z that fits them best. */
INLINE vf misfit(const mimosm_optimum_receiver *receiver, const mimosm_complex *points, const vc *y,
                 const vc *z)
{
    vf sum = vf_set(0);
    for (size_t slot = 0; slot < receiver->viterbi.code->slots; slot++) {
        vc rest = y[slot * receiver->n_rx];
        for (size_t a = 0; a < receiver->n_tx; a++)
            rest = vc_sub_mul(
                rest, z[a],
                vc_scale(vc_conj(vc_set(*points++)), vf_set((float)receiver->spectral.energy)));
        sum = vc_add_norm(sum, rest);
    }
    return sum;
}

/* For each label, the channel that the step shows, less its mean, and what no channel explains. */
static void observe_labels(const mimosm_optimum_receiver *receiver, size_t step, const vc *y)
{
    const mimosm_spectral *s = &receiver->spectral;
    const mimosm_trellis_code *code = receiver->viterbi.code;
    const size_t n_rx = receiver->n_rx, n_tx = receiver->n_tx,
                 first = receiver->carrier_of[step * code->slots] * receiver->links;
    const vc *from_pilots = (const vc *)receiver->estimates + first;
    const float share = s->shares[step];
    vc *z = s->observed;
    for (size_t label = 0; label < code->n_labels; label++) {
        const mimosm_complex *points = s->points + label * code->slots * n_tx;
        vf residual = vf_set(0), apart = vf_set(0);
        for (size_t r = 0; r < n_rx; r++, z += n_tx) {
            for (size_t a = 0; a < n_tx; a++) {
                z[a] = vc_zero();
                for (size_t slot = 0; slot < code->slots; slot++)
                    z[a] = vc_add_mul(z[a], y[slot * n_rx + r], vc_set(points[slot * n_tx + a]));
            }
            if (code->slots > n_tx)
                residual += misfit(receiver, points, y + r, z);
            for (size_t a = 0; a < n_tx; a++) {
                const vc own = vc_sub(z[a], vc_set(s->means[first + r * n_tx + a])),
                         gap = vc_sub(from_pilots[r * n_tx + a], own);
                apart = vc_add_norm(apart, gap);
                z[a] = vc_add_scaled(own, gap, vf_set(share));
            }
        }
        ((vf *)s->residuals)[label] = residual + apart * (share * (float)s->energy);
    }
}

static void branch_costs(const mimosm_optimum_receiver *receiver, const float *weights,
                         const vc *survivors)
{
    const mimosm_trellis_code *code = receiver->viterbi.code;
    const size_t links = receiver->links;
    for (size_t branch = 0; branch < code->states * code->inputs; branch++) {
        const size_t label = code->values.labels[branch];
        const vc *z = (const vc *)receiver->spectral.observed + label * links;
        const vc *predicted = survivors + (branch >> code->bits) * receiver->survivor / 2;
        vf cost = ((const vf *)receiver->spectral.residuals)[label];
        for (size_t link = 0; link < links; link++)
            cost += vc_norm(vc_sub(z[link], predicted[link])) * weights[link];
        ((vf *)receiver->viterbi.costs)[branch] = cost;
    }
}

void KERNEL(mimosm_spectral_search)(const mimosm_optimum_receiver *receiver,
                                    const frame_batch *batch)
{
    const mimosm_spectral *s = &receiver->spectral;
    const mimosm_viterbi *viterbi = &receiver->viterbi;
    const size_t links = receiver->links, size = receiver->survivor / 2,
                 states = viterbi->code->states, slots = viterbi->code->slots;
    const vc *modes = first_modes(receiver);
    vc *start = receiver->survivors[0];
    for (size_t link = 0; link < links; link++)
        start[link] = predict(s, receiver->carrier_of[0], modes + link * s->rank);
    for (size_t state = 1; state < states; state++)
        memcpy(start + state * size, start, size * sizeof *start);

    for (size_t step = 0; step < viterbi->steps; step++) {
        const size_t entry = (receiver->carriers.count + step) * links;
        const vc *old = receiver->survivors[step % 2];
        vc *to = receiver->survivors[1 - step % 2];
        observe_labels(receiver, step, load_step(receiver, batch, step));
        branch_costs(receiver, s->weights + entry, old);
        KERNEL(mimosm_viterbi_advance)(viterbi, step, false, batch->first, batch->count);
        for (size_t state = 0; step + 1 < viterbi->steps && state < states; state++, to += size) {
            KERNEL(mimosm_viterbi_inherit)
            (viterbi, step, state, (const vf *)old, 2 * size, s->observed, 2 * links, (vf *)to);
            for (size_t link = 0; link < links; link++) {
                vc *own = to + links + link * s->rank;
                correct(s, entry + link, vc_sub(to[size + link], to[link]), own);
                to[link] = predict(s, receiver->carrier_of[(step + 1) * slots], own);
            }
        }
    }
}
