/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/multiply_lanes.h"
#include "precoding/word_search.h"

enum { MOST = MIMOSM_MAX_WORD_STREAMS };

/* True where gram − shift·I is positive definite, by elimination on its lower triangle. */
INLINE vmask exceeds(const vc *gram, size_t n, vf shift)
{
    vc rest[MOST * MOST];
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j <= i; j++)
            rest[i * n + j] = gram[i * n + j];
    vmask positive = vf_less(vf_set(0), vf_set(1));
    for (size_t k = 0; k < n; k++) {
        const vf pivot = rest[k * n + k].re - shift;
        positive &= vf_less(vf_set(0), pivot);
        for (size_t i = k + 1; i < n; i++) {
            const vc share = vc_scale(rest[i * n + k], 1 / pivot);
            for (size_t j = k + 1; j <= i; j++)
                rest[i * n + j] = vc_sub_mul(rest[i * n + j], share, vc_conj(rest[j * n + k]));
        }
    }
    return positive;
}

/* By bisection, from 0 to the least diagonal entry. */
INLINE vf least_eigenvalue(const vc *gram, size_t n)
{
    vf low = vf_set(0), high = gram[0].re;
    for (size_t i = 1; i < n; i++)
        high = vf_min(high, gram[i * n + i].re);
    for (int step = 0; n > 1 && step < 24; step++) {
        const vf middle = 0.5F * (low + high);
        const vmask above = exceeds(gram, n, middle);
        low = vf_select(above, middle, low);
        high = vf_select(above, high, middle);
    }
    return high;
}

/* Adds the loading, and eliminates as L·D·Lᴴ. Returns ln det, or −tr of the inverse. */
INLINE vf loaded_score(vc *gram, size_t n, float loading, bool determinant)
{
    vc undo[MOST * MOST]; /* L⁻¹, below its diagonal */
    vf score = vf_set(0);
    for (size_t k = 0; k < n; k++) {
        const vf pivot = vf_max(gram[k * n + k].re, vf_set(0)) + loading, inverse = 1 / pivot;
        vf length = vf_set(1);
        for (size_t j = 0; j < k; j++)
            length = vc_add_norm(length, undo[k * n + j]);
        score += determinant ? vf_log(pivot) : -length * inverse;
        for (size_t i = k + 1; i < n; i++) {
            const vc share = vc_scale(gram[i * n + k], inverse);
            for (size_t j = k + 1; j <= i; j++)
                gram[i * n + j] = vc_sub_mul(gram[i * n + j], share, vc_conj(gram[j * n + k]));
            for (size_t j = 0; j < k; j++)
                undo[i * n + j] = vc_sub_mul(undo[i * n + j], share, undo[k * n + j]);
            undo[i * n + k] = vc_scale(share, vf_set(-1));
        }
    }
    return score;
}

/* The larger, the better. */
INLINE vf score_of(mimosm_selection_rule rule, vc *gram, size_t n, float loading)
{
    if (rule == MIMOSM_SELECT_MSV)
        return least_eigenvalue(gram, n);
    if (rule != MIMOSM_SELECT_OSTBC)
        return loaded_score(gram, n, loading, rule == MIMOSM_SELECT_MMI);
    vf trace = vf_set(0);
    for (size_t i = 0; i < n; i++)
        trace += gram[i * n + i].re;
    return trace;
}

int KERNEL(mimosm_search_words)(const mimosm_word_search *search, float loading)
{
    const size_t n = search->streams, n_tx = search->n_tx;
    vc *gains = search->gains, gram[MOST * MOST];
    vf most = vf_set(-INFINITY), best = vf_set(0);
    for (size_t first = 0; first < search->size; first += LANES) {
        multiply((product){(const vc *)search->words + first / LANES * n * n_tx, n, n_tx,
                           search->channel, search->n_rx, n_tx, gains, n});
        gram[0] = vc_zero();
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j <= i; j++) {
                vc sum = vc_zero();
                for (size_t r = 0; r < search->n_rx; r++)
                    sum = vc_add_conj_mul(sum, gains[r * n + i], gains[r * n + j]);
                gram[i * n + j] = sum;
            }
        }
        const vf score = score_of(search->rule, gram, n, loading),
                 word = vf_from_int((vi)vu_iota()) + (float)first;
        const vmask better = vf_less(most, score) & vf_less(word, vf_set((float)search->size));
        most = vf_select(better, score, most);
        best = vf_select(better, word, best);
    }
    unsigned winner = 0;
    for (unsigned lane = 1; lane < LANES; lane++)
        if (most[lane] > most[winner] || (most[lane] == most[winner] && best[lane] < best[winner]))
            winner = lane;
    return (int)best[winner];
}
