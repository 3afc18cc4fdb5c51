/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps of the search: start, then costs and advance for each step, then trace back. */
#pragma once

#include "base/lanes_io.h"
#include "trellis/viterbi.h"

void KERNEL(mimosm_viterbi_start)(const mimosm_viterbi *viterbi);

/* Adds, compares and selects. `costs` is by label, or by branch for per-survivor metrics. Lane 0 is
 * packet `first`, of which there are `count`. */
void KERNEL(mimosm_viterbi_advance)(const mimosm_viterbi *viterbi, size_t step, bool by_label,
                                    size_t first, unsigned count);

/* Copies to `to` what belongs to the winner into `state`: `size` vectors of its predecessor in
 * `by_state`, and then `extra` vectors of its label in `by_label`. */
void KERNEL(mimosm_viterbi_inherit)(const mimosm_viterbi *viterbi, size_t step, size_t state,
                                    const vf *by_state, size_t size, const vf *by_label,
                                    size_t extra, vf *to);

void KERNEL(mimosm_viterbi_trace)(const mimosm_viterbi *viterbi, unsigned count, uint8_t *bits);

/* Adds one antenna's sample `y` and row `h` to the features of a slot. */
INLINE void add_features(size_t n_tx, bool diagonal, vc y, const vc *h, const vf *weight,
                         vf *restrict features)
{
    vc *z = (vc *)features, *above = z + n_tx;
    UNROLL
    for (size_t a = 0; a < n_tx; a++) {
        const vc weighted = weight ? vc_scale(h[a], *weight) : h[a];
        z[a] = vc_add_conj_mul(z[a], weighted, y);
        for (size_t b = a + 1; b < n_tx; b++, above++)
            *above = vc_add_conj_mul(*above, weighted, h[b]);
        if (diagonal)
            features[n_tx * (n_tx + 1) + a] += weighted.re * h[a].re + weighted.im * h[a].im;
    }
}

/* The cost of each label. A step with NaN or infinity gives none of them a cost. */
INLINE void label_costs(const mimosm_viterbi *viterbi, size_t n_tx, size_t slots, bool diagonal,
                        vf *restrict features)
{
    const size_t width = n_tx * (n_tx + 2), used = diagonal ? width : width - n_tx,
                 labels = viterbi->code->n_labels;
    vf probe = vf_set(0);
    for (size_t slot = 0; slot < slots; slot++)
        for (size_t i = 0; i < used; i++)
            probe += vf_abs(features[slot * width + i]);
    const vmask usable = vf_less(probe, vf_set(1e35F));
    for (size_t i = 0; i < slots * width; i++)
        features[i] = vf_keep(usable, features[i]);
    const float *terms = viterbi->terms;
    vf *restrict costs = viterbi->costs;
    UNROLL
    for (size_t label = 0; label < labels; label++) {
        vf cost = vf_set(0);
        for (size_t slot = 0; slot < slots; slot++, terms += width)
            for (size_t i = 0; i < used; i++)
                cost += features[slot * width + i] * terms[i];
        costs[label] = cost;
    }
}
