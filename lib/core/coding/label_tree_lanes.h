/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The likelihoods of all labels, summed in a binary tree. Node 1 is the root, and node n has the
 * children 2n and 2n + 1, for the next bit 0 and 1. So label l is the leaf 2^bits + l. */
#pragma once

#include "detection/search_lanes.h"

/* `sharpness` is 2/noise_var. The best label gets 1. The floor of the others keeps every quotient
 * of two nodes a normal number, and NaN gives it too. */
static inline void grow_label_tree(const mimosm_search *search, const vc *statistics, vf sharpness,
                                   vf *restrict tree)
{
    const float lowest_exponent = -70;
    const size_t size = (size_t)1 << search->bits;
    const vf *metrics = list_labels(search, statistics);
    vf least[2] = {metrics[0], metrics[1]};
    for (size_t label = 2; label < size; label += 2) {
        least[0] = vf_min(metrics[label], least[0]);
        least[1] = vf_min(metrics[label + 1], least[1]);
    }
    const vf best = vf_min(least[0], least[1]);
    for (size_t label = 0; label < size; label++)
        tree[size + label] =
            vf_exp(vf_clamp((best - metrics[label]) * sharpness, lowest_exponent, 0));
    for (size_t node = size; --node > 0;)
        tree[node] = tree[2 * node] + tree[2 * node + 1];
}

/* Each lane's own entry of an array of vectors. */
INLINE vu pick_in_lanes(const void *vectors, vu entries)
{
    return vu_lookup(vectors, (vi)(entries * LANES + vu_iota()));
}
