/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "trellis/optimum_lanes.h"

static void estimate_from_pilots(const mimosm_optimum_receiver *receiver, const frame_batch *batch)
{
    const size_t n_rx = receiver->n_rx, n_tx = receiver->n_tx, links = receiver->links;
    const mimosm_complex *pilot = receiver->pilots;
    vc *y = receiver->samples, *sums = receiver->survivors[0];
    for (size_t k = 0; k < receiver->carriers.count; k++) {
        const mimosm_sounding *carrier = &receiver->carriers.list[k];
        memset(sums, 0, links * sizeof *sums);
        for (size_t i = 0; receiver->active != MIMOSM_JOINT_BLIND && i < carrier->count;
             i++, pilot += n_tx) {
            load_element(receiver, batch, carrier->elements[i], y);
            for (size_t r = 0; r < n_rx; r++)
                for (size_t a = 0; a < n_tx; a++)
                    sums[r * n_tx + a] =
                        vc_add_conj_mul(sums[r * n_tx + a], vc_set(pilot[a]), y[r]);
        }
        for (size_t r = 0, row = k * links; r < n_rx; r++, row += n_tx) {
            for (size_t a = 0; a < n_tx; a++) {
                vc m = vc_set(receiver->offsets[row + a]);
                for (size_t b = 0; b < n_tx; b++)
                    m = vc_add_mul(m, sums[r * n_tx + b],
                                   vc_set(receiver->gains[(row + b) * n_tx + a]));
                ((vc *)receiver->estimates)[row + a] = m;
            }
        }
    }
}

static void load_true_channel(const mimosm_optimum_receiver *receiver, const frame_batch *batch,
                              const mimosm_complex *csi)
{
    const size_t links = receiver->links, per_frame = receiver->grid->n_subcarriers * links;
    for (size_t k = 0; k < receiver->carriers.count; k++)
        load_rows((const float *)(csi + batch->first * per_frame +
                                  receiver->carriers.list[k].subcarrier * links),
                  2 * links, 2 * per_frame, batch->count,
                  (vf *)receiver->estimates + 2 * k * links);
}

INLINE void plain_costs(const mimosm_optimum_receiver *receiver, size_t n_tx, size_t slots,
                        bool diagonal, size_t step, const vc *y, vf *restrict features)
{
    const size_t width = n_tx * (n_tx + 2);
    for (size_t i = 0; i < slots * width; i++)
        features[i] = vf_set(0);
    for (size_t slot = 0; slot < slots; slot++) {
        const vc *h = (const vc *)receiver->estimates +
                      receiver->carrier_of[step * slots + slot] * receiver->links;
        for (size_t r = 0; r < receiver->n_rx; r++)
            add_features(n_tx, diagonal, *y++, h + r * n_tx, NULL, features + slot * width);
    }
    label_costs(&receiver->viterbi, n_tx, slots, diagonal, features);
}

static void plain_search(const mimosm_optimum_receiver *receiver, const frame_batch *batch)
{
    const mimosm_viterbi *viterbi = &receiver->viterbi;
    const size_t slots = viterbi->code->slots;
    for (size_t step = 0; step < viterbi->steps; step++) {
        const vc *y = load_step(receiver, batch, step);
        vf in_registers[8];
        if (receiver->n_tx == 2 && slots == 1 && viterbi->constant_modulus)
            plain_costs(receiver, 2, 1, false, step, y, in_registers);
        else
            plain_costs(receiver, receiver->n_tx, slots, !viterbi->constant_modulus, step, y,
                        viterbi->features);
        KERNEL(mimosm_viterbi_advance)(viterbi, step, true, batch->first, batch->count);
    }
}

void KERNEL(mimosm_receive_jointly)(const mimosm_optimum_receiver *receiver,
                                    const mimosm_complex *const *rx, const mimosm_complex *csi,
                                    uint8_t *bits, size_t first, size_t end)
{
    const mimosm_viterbi *viterbi = &receiver->viterbi;
    for (; first < end; first += LANES) {
        frame_batch batch = {rx, first, lanes_left(first, end), {0}};
        for (unsigned lane = 0; lane < batch.count; lane++)
            batch.starts[lane] = (uint32_t)(lane * receiver->grid->values.size);
        if (receiver->active == MIMOSM_JOINT_GENIE)
            load_true_channel(receiver, &batch, csi);
        else
            estimate_from_pilots(receiver, &batch);
        if (receiver->active == MIMOSM_JOINT_SMOOTHED && receiver->carriers.count > 1)
            KERNEL(mimosm_spectral_smooth)(receiver);
        KERNEL(mimosm_viterbi_start)(viterbi);
        if (receiver->search == MIMOSM_KALMAN_SEARCH)
            KERNEL(mimosm_kalman_search)(receiver, &batch);
        else if (receiver->search == MIMOSM_SPECTRAL_SEARCH)
            KERNEL(mimosm_spectral_search)(receiver, &batch);
        else
            plain_search(receiver, &batch);
        if (bits)
            KERNEL(mimosm_viterbi_trace)
        (viterbi, batch.count, bits + first * viterbi->packet * viterbi->code->bits);
    }
}
