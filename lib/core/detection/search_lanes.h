/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a planned search on a batch of statistics. */
#pragma once

#include "detection/gram_lanes.h"
#include "detection/search.h"
#include "detection/slicer_lanes.h"

/* Fills the entries of G that the search reads, and returns its trace. */
INLINE vf fill_gram(const mimosm_search *search, const vc *restrict h, size_t n_tx, size_t n_rx,
                    vc *restrict gram)
{
    vf trace = vf_set(0);
    for (size_t a = 0; a < n_tx; a++) {
        vf power = vf_set(0);
        UNROLL
        for (size_t r = 0; r < n_rx; r++)
            power = vc_add_norm(power, h[r * n_tx + a]);
        gram[a * n_tx + a].re = power;
        trace += power;
    }
    for (size_t pair = 0; pair < search->n_pairs; pair++) {
        const size_t a = search->pairs[pair][0], c = search->pairs[pair][1];
        const vc coupling = inner_product(h + a, n_tx, h + c, n_tx, n_rx);
        gram[a * n_tx + c] = coupling;
        gram[c * n_tx + a] = vc_conj(coupling);
    }
    return trace;
}

/* The metric of each label, for a search that has terms. */
static inline vf *list_labels(const mimosm_search *search, const vc *statistics)
{
    const vf *values = (const vf *)statistics;
    const mimosm_term *term = search->terms;
    vf *metrics = search->metrics;
    for (size_t label = 0; label < (size_t)1 << search->bits; label++) {
        vf sum = vf_set(0);
        for (const mimosm_term *end = search->terms + search->ends[label]; term < end; term++)
            sum += values[term->index] * term->coefficient;
        metrics[label] = sum;
    }
    return metrics;
}

/* Lowers the minima of the bits that a member leaves fixed to its least metric. */
INLINE void weigh_fixed_bits(const mimosm_pass *pass, size_t member, vf least,
                             bit_minima *restrict bits)
{
    for (uint32_t left = pass->fixed_soft_bits; left; left &= left - 1) {
        const int bit = __builtin_ctz(left);
        vf *minimum = &bits[bit].of[pass->labels[member] >> bit & 1];
        *minimum = vf_min(least, *minimum);
    }
}

/* Lowers those of the other bits to the minima of their points. */
INLINE void fold_sets(const mimosm_pass *pass, bit_minima *restrict bits)
{
    for (const mimosm_slicer *const *weighed = pass->weighed; *weighed; weighed++) {
        const mimosm_slicer *set = *weighed;
        for (unsigned bit = set->bits; bit-- > 0;)
            bits[set->position[bit]] = fold_top_bit(set->minima, bit, bits[set->position[bit]]);
    }
}

/* The labels of least metric. */
vu KERNEL(mimosm_search_hard)(const mimosm_search *search, const vc *statistics);

/* For each bit, most significant first: the least metric with it 0, less the least with it 1. */
void KERNEL(mimosm_search_soft)(const mimosm_search *search, const vc *statistics, vf *margins);

/* The same with `priors` in the metrics. They are in the order and the unit of the margins. */
void KERNEL(mimosm_search_with_priors)(const mimosm_search *search, const vc *statistics,
                                       const vf *priors, vf *margins);
