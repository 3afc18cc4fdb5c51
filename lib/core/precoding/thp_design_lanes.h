/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/lanes_io.h"
#include "detection/qr_lanes.h"
#include "precoding/thp_design.h"

/* Fills everything from `channel`. With `places` it takes that order, in place of its own. */
void KERNEL(mimosm_thp_factor)(const mimosm_thp_design *design, const vf *places);

INLINE qr_factors factors_of(const mimosm_thp_design *d)
{
    return (qr_factors){d->layers, d->rows, d->loading, d->q, d->u, d->inverse, d->b};
}

/* Loads `count` matrices, with their adjoints as the design's channel. */
INLINE void load_adjoint(const mimosm_thp_design *d, const mimosm_complex *csi, unsigned count)
{
    vc *given = d->q, *adjoint = d->channel;
    load_rows((const float *)csi, 2 * d->layers * d->rows, 2 * d->layers * d->rows, count,
              (vf *)given);
    for (size_t layer = 0; layer < d->layers; layer++)
        for (size_t row = 0; row < d->rows; row++)
            adjoint[row * d->layers + layer] = vc_conj(given[layer * d->rows + row]);
}

/* Without MMSE, a layer with little more than the loading in it is dead. */
INLINE vmask is_alive(const mimosm_thp_design *d, size_t layer)
{
    return vf_less(((const vf *)d->inverse)[layer] * d->loading[layer],
                   vf_set(d->fixed_scale ? 2 : 1e-2F));
}

INLINE vmask is_at(vf place, size_t wanted)
{
    return vf_less(vf_abs(place - (float)wanted), vf_set(0.5F));
}

/* ordered[places[i]] = plain[i] */
INLINE void to_order(const vf *places, size_t n, const vc *restrict plain, vc *restrict ordered)
{
    for (size_t k = 0; k < n; k++) {
        vc chosen = plain[0];
        UNROLL
        for (size_t i = 1; i < n; i++)
            chosen = vc_select(is_at(places[i], k), plain[i], chosen);
        ordered[k] = chosen;
    }
}

/* ordered[place] */
INLINE vc from_order(vf place, size_t n, const vc *ordered)
{
    vc chosen = ordered[0];
    UNROLL
    for (size_t k = 1; k < n; k++)
        chosen = vc_select(is_at(place, k), ordered[k], chosen);
    return chosen;
}

/* A filter coefficient beyond this belongs to a dead layer, and would only lose the modulo's
 * precision. */
INLINE vc limited(vc x) { return (vc){vf_clamp(x.re, -1e4F, 1e4F), vf_clamp(x.im, -1e4F, 1e4F)}; }
