/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/csi_lanes.h"
#include "trellis/decoder.h"
#include "trellis/viterbi_lanes.h"

/* Sizes that the compiler may know. */
typedef struct {
    size_t n_tx, slots;
    bool diagonal;
} code_shape;

/* `uses` channel uses from `first` on, of `count` packets. */
static void load_chunk(const mimosm_sttc_decoder *decoder, const mimosm_decoder_input *input,
                       size_t first, size_t uses, unsigned count)
{
    const mimosm_viterbi *viterbi = &decoder->viterbi;
    const size_t stride = viterbi->steps * viterbi->code->slots, links = decoder->csi.entries;
    for (size_t r = 0; r < decoder->n_rx; r++)
        load_rows((const float *)(input->rx[r] + first), 2 * uses, 2 * stride, count,
                  (vf *)decoder->samples + 2 * r * uses);
    if (input->variances)
        load_rows(input->variances + first * links, uses * links, stride * links, count,
                  decoder->variances);
    if (decoder->csi.hold == 1) {
        load_rows((const float *)(input->csi + first * links), 2 * uses * links, 2 * stride * links,
                  count, decoder->matrices);
        return;
    }
    for (size_t use = 0; use < uses; use++) {
        uint64_t shared = MIMOSM_NO_ITEM;
        load_csi(&decoder->csi, input->csi, first + use, (unsigned)stride, count, links, &shared,
                 (vc *)decoder->matrices + use * links);
    }
}

/* The step that starts at use `first` of a chunk of `uses`. */
INLINE void find_costs(const mimosm_sttc_decoder *decoder, code_shape s, size_t first, size_t uses,
                       vf *restrict features)
{
    const size_t width = s.n_tx * (s.n_tx + 2), n_rx = decoder->n_rx;
    for (size_t i = 0; i < s.slots * width; i++)
        features[i] = vf_set(0);
    for (size_t slot = 0; slot < s.slots; slot++) {
        for (size_t r = 0; r < n_rx; r++) {
            const size_t row = ((first + slot) * n_rx + r) * s.n_tx;
            const vc y = ((const vc *)decoder->samples)[r * uses + first + slot],
                     *h = (const vc *)decoder->matrices + row;
            if (!decoder->weighted) {
                add_features(s.n_tx, s.diagonal, y, h, NULL, features + slot * width);
                continue;
            }
            vf noise = vf_set(decoder->noise_var);
            for (size_t a = 0; a < s.n_tx; a++)
                noise += ((const vf *)decoder->variances)[row + a] *
                         (float)decoder->viterbi.code->powers[a];
            const vf weight = vf_keep(vf_less(vf_set(0), noise), 1 / noise);
            add_features(s.n_tx, s.diagonal, y, h, &weight, features + slot * width);
        }
    }
    label_costs(&decoder->viterbi, s.n_tx, s.slots, s.diagonal, features);
}

void KERNEL(mimosm_sttc_decode)(mimosm_sttc_decoder *decoder, const mimosm_decoder_input *input,
                                uint8_t *bits, size_t packets)
{
    const mimosm_viterbi *viterbi = &decoder->viterbi;
    const code_shape s = {viterbi->code->n_tx, viterbi->code->slots, !viterbi->constant_modulus};
    for (size_t done = 0; done < packets; done += LANES) {
        const unsigned count = lanes_left(done, packets);
        KERNEL(mimosm_viterbi_start)(viterbi);
        for (size_t step = 0; step < viterbi->steps;) {
            const size_t left = viterbi->steps - step,
                         uses = (left < decoder->chunk ? left : decoder->chunk) * s.slots;
            load_chunk(decoder, input, (done * viterbi->steps + step) * s.slots, uses, count);
            for (size_t use = 0; use < uses; use += s.slots, step++) {
                vf in_registers[8];
                if (s.n_tx == 2 && s.slots == 1 && !s.diagonal)
                    find_costs(decoder, (code_shape){2, 1, false}, use, uses, in_registers);
                else
                    find_costs(decoder, s, use, uses, viterbi->features);
                KERNEL(mimosm_viterbi_advance)(viterbi, step, true, done, count);
            }
        }
        KERNEL(mimosm_viterbi_trace)
        (viterbi, count, bits + done * viterbi->packet * viterbi->code->bits);
    }
}
