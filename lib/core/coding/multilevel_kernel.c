/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The exact soft bits of each level, over the labels that agree with the earlier levels. */
#include "base/csi_lanes.h"
#include "coding/label_tree_lanes.h"
#include "coding/multilevel_private.h"
#include "detection/output_lanes.h"

/* Half a float has eight digits, so a soft bit errs by less than 0.008. */
static const uint32_t top_half = 0xffff0000U;

/* Fills the statistics of a batch. Returns 2 over its noise, or NaN for an erased codeword. */
static vf load_codewords(const mimosm_multilevel_receiver *receiver,
                         const mimosm_multilevel_block *block, size_t done, unsigned count,
                         uint64_t *shared, vf *traces)
{
    const size_t n_tx = receiver->search.n_tx, n_rx = receiver->n_rx,
                 slots = receiver->search.slots;
    const size_t links = n_tx * n_rx;
    vf energy = vf_set(0), power = vf_set(0), errors = vf_set(0);
    for (size_t slot = 0; slot < slots; slot++) {
        const size_t use = block->first_use + done * slots + slot;
        vc *h = (vc *)receiver->channels + slot * links, y[MIMOSM_MAX_ANTENNAS];
        vc *z = (vc *)receiver->statistics + slot * mimosm_statistic_size(n_tx);
        if (load_csi(&receiver->csi, block->csi, use, (unsigned)slots, count, links, &shared[slot],
                     h))
            traces[slot] = fill_gram(&receiver->search, h, n_tx, n_rx, z + n_tx);
        power += traces[slot];
        load_antennas(block->rx, n_rx, use, slots, count, y);
        energy += inner_product(y, 1, y, 1, n_rx).re;
        for (size_t a = 0; a < n_tx; a++)
            z[a] = inner_product(h + a, n_tx, y, 1, n_rx);
        if (block->variances) {
            vf *variances = receiver->variances;
            load_rows(block->variances + use * links, links, links * slots, count, variances);
            for (size_t link = 0; link < links; link++)
                errors += vf_max(vf_set(0), variances[link]);
        }
    }
    return vf_select(is_signal(&receiver->out, energy) & vf_finite(power),
                     2 / (receiver->noise_var + errors / (float)(slots * links)), vf_set(NAN));
}

INLINE vu pack_branch(vu zero, vu one) { return (zero & top_half) | one >> 16; }

void KERNEL(mimosm_grow_stage)(const mimosm_multilevel_receiver *receiver,
                               const mimosm_multilevel_block *block, size_t level)
{
    const size_t n = receiver->code->codewords, left = receiver->code->levels - level;
    const size_t depth = left < MIMOSM_STAGE_LEVELS ? left : MIMOSM_STAGE_LEVELS;
    const vu *tree = receiver->tree;
    uint64_t shared[MIMOSM_MAX_SLOTS];
    vf traces[MIMOSM_MAX_SLOTS];
    for (size_t slot = 0; slot < receiver->search.slots; slot++)
        shared[slot] = MIMOSM_NO_ITEM;
    for (size_t done = 0; done < n; done += LANES) {
        const vf sharpness =
            load_codewords(receiver, block, done, lanes_left(done, n), shared, traces);
        grow_label_tree(&receiver->search, receiver->statistics, sharpness, receiver->tree);
        vu *restrict branches = (vu *)block->branches + done / LANES * receiver->stage_nodes;
        vu roots = vu_set(1);
        if (level == 0) {
            for (size_t node = 1; node < (size_t)1 << depth; node++)
                branches[node] = pack_branch(tree[2 * node], tree[2 * node + 1]);
        } else {
            roots = (((vu)vf_load(block->roots + done) - 1) << MIMOSM_STAGE_LEVELS) +
                    (vu)vf_load(block->nodes + done);
            for (uint32_t d = 0; d < depth; d++)
                for (uint32_t i = 0; i < 1U << d; i++) {
                    const vu child = 2 * ((roots << d) + i);
                    branches[(1U << d) + i] =
                        pack_branch(pick_in_lanes(tree, child), pick_in_lanes(tree, child + 1));
                }
        }
        vf_store(block->roots + done, (vf)roots);
        vf_store(block->nodes + done, (vf)vu_set(1));
    }
}

void KERNEL(mimosm_weigh_level)(const mimosm_multilevel_receiver *receiver,
                                const mimosm_multilevel_block *block, size_t level, float *soft)
{
    const mimosm_multilevel_code *code = receiver->code;
    const size_t n = code->codewords;
    for (size_t done = 0; done < n; done += LANES) {
        const vu branch =
            pick_in_lanes((const vu *)block->branches + done / LANES * receiver->stage_nodes,
                          (vu)vf_load(block->nodes + done));
        const vu scrambled = (vu)vf_load(code->scrambling + done) << (uint32_t)(31 - level);
        const vf weights =
            vf_flip(vf_log((vf)(branch << 16) / (vf)(branch & top_half)), (vf)scrambled);
        for (unsigned lane = 0, count = lanes_left(done, n); lane < count; lane++)
            soft[code->places[done + lane]] = weights[lane];
    }
}
