/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The exhaustive search, with lanes across the words. */
#include "base/multiply_lanes.h"
#include "precoding/beam_selector.h"

/* True where gram − shift·I is positive definite, by elimination on its lower triangle. */
INLINE vmask exceeds(const vc *gram, size_t n, vf shift)
{
    vc rest[MIMOSM_MAX_BEAMS * MIMOSM_MAX_BEAMS];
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

int KERNEL(mimosm_search_beams)(const mimosm_beam_selector *selector)
{
    const size_t n = selector->streams, n_tx = selector->n_tx;
    vc *gains = selector->gains, gram[MIMOSM_MAX_BEAMS * MIMOSM_MAX_BEAMS];
    float most = -1;
    size_t best = 0;
    for (size_t first = 0; first < selector->words; first += LANES) {
        multiply((product){(const vc *)selector->beams + first / LANES * n * n_tx, n, n_tx,
                           selector->channel, selector->n_rx, n_tx, gains, n});
        gram[0] = vc_zero();
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j <= i; j++) {
                vc sum = vc_zero();
                for (size_t r = 0; r < selector->n_rx; r++)
                    sum = vc_add_conj_mul(sum, gains[r * n + i], gains[r * n + j]);
                gram[i * n + j] = sum;
            }
        }
        const vf values = least_eigenvalue(gram, n);
        for (unsigned lane = 0; lane < lanes_left(first, selector->words); lane++) {
            best = values[lane] > most ? first + lane : best;
            most = values[lane] > most ? values[lane] : most;
        }
    }
    return (int)best;
}
