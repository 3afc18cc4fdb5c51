/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the kernels of the CB-DFB receiver share. */
#pragma once

#include "base/lanes_io.h"
#include "detection/cbdfb_private.h"
#include "detection/search_lanes.h"

/* Each fills `channel` from the frame's samples and references. */
void KERNEL(mimosm_cluster)(mimosm_cbdfb *receiver);
void KERNEL(mimosm_refine)(mimosm_cbdfb *receiver);

/* The lanes of the batch at `done` that lie within `count`. */
INLINE vmask in_use(size_t done, size_t count)
{
    return vf_less(vf_from_int((vi)vu_iota()), vf_set((float)(count - done)));
}

/* Entry [a,c] of HᴴH. */
INLINE mimosm_complex gram_entry(const mimosm_cbdfb *receiver, size_t a, size_t c)
{
    float re = 0, im = 0;
    for (size_t r = 0; r < receiver->n_rx; r++) {
        const mimosm_complex x = receiver->channel[r * receiver->columns + a];
        const mimosm_complex y = receiver->channel[r * receiver->columns + c];
        re += __real__ x * __real__ y + __imag__ x * __imag__ y;
        im += __real__ x * __imag__ y - __imag__ x * __real__ y;
    }
    return __builtin_complex(re, im);
}

/* Puts the entries of HᴴH that a search reads into all lanes of the statistic. */
INLINE void spread_gram(const mimosm_cbdfb *receiver, const mimosm_search *search)
{
    const size_t n = receiver->columns;
    vc *gram = (vc *)receiver->statistic + n;
    for (size_t a = 0; a < n; a++)
        gram[a * n + a] = vc_set(gram_entry(receiver, a, a));
    for (size_t pair = 0; pair < search->n_pairs; pair++) {
        const size_t a = search->pairs[pair][0], c = search->pairs[pair][1];
        gram[a * n + c] = vc_set(gram_entry(receiver, a, c));
        gram[c * n + a] = vc_conj(gram[a * n + c]);
    }
}

/* z = Hᴴy */
INLINE void match(const mimosm_cbdfb *receiver, const vc *restrict y, vc *restrict z)
{
    const size_t n = receiver->columns;
    for (size_t a = 0; a < n; a++) {
        vc sum = vc_zero();
        for (size_t r = 0; r < receiver->n_rx; r++)
            sum = vc_add_conj_mul(sum, vc_set(receiver->channel[r * n + a]), y[r]);
        z[a] = sum;
    }
}

/* Entry r of H·x. */
INLINE vc faded(const mimosm_cbdfb *receiver, size_t r, const vc *x)
{
    vc sum = vc_zero();
    for (size_t a = 0; a < receiver->columns; a++)
        sum = vc_add_mul(sum, vc_set(receiver->channel[r * receiver->columns + a]), x[a]);
    return sum;
}

/* The ML decisions of a batch, after spread_gram. Returns the labels, and their codewords in `x`.
 */
INLINE vu decide(const mimosm_cbdfb *receiver, const vc *y, vc *x)
{
    const mimosm_mapper *mapper = receiver->mapper;
    const size_t n = receiver->columns;
    match(receiver, y, receiver->statistic);
    const vu labels = KERNEL(mimosm_search_hard)(&receiver->hard_search, receiver->statistic);
    const float *rows[LANES];
    for (unsigned lane = 0; lane < LANES; lane++)
        rows[lane] = (const float *)(mapper->rows + (mapper->tabulated ? labels[lane] : lane) * n);
    for (unsigned lane = 0; !mapper->tabulated && lane < LANES; lane++) {
        uint8_t bits[MIMOSM_MAX_SEARCH_BITS];
        mimosm_unpack_label(labels[lane], mapper->codebook->bits, bits);
        mimosm_mapper_encode(mapper, bits, mapper->rows + lane * n);
    }
    gather_rows(rows, 2 * n, (vf *)x);
    return labels;
}
