/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/whitener.h"

#include <complex.h>

void mimosm_whitener_init(mimosm_whitener *whitener, mimosm_pool *pool, size_t n_rx,
                          mimosm_isa_id isa)
{
    *whitener = (mimosm_whitener){n_rx, PICK_KERNEL(mimosm_correlate, isa),
                                  PICK_KERNEL(mimosm_add_scaled, isa),
                                  mimosm_pool_alloc(pool, n_rx * n_rx, sizeof *whitener->shares)};
}

void mimosm_whitener_learn(const mimosm_whitener *whitener, mimosm_complex *rows, size_t step,
                           size_t count)
{
    const size_t n = whitener->n_rx;
    for (size_t i = 0; i + 1 < n; i++) {
        const mimosm_complex *earlier = rows + i * step;
        const float energy = crealf(whitener->correlate(earlier, earlier, count));
        for (size_t j = i + 1; j < n; j++) {
            const mimosm_complex share = whitener->shares[j * n + i] =
                energy > 1e-30F && energy < 1e36F
                    ? whitener->correlate(earlier, rows + j * step, count) / energy
                    : 0;
            whitener->add_scaled(earlier, -share, rows + j * step, count);
        }
    }
}

void mimosm_whitener_apply(const mimosm_whitener *whitener, mimosm_complex *rows, size_t step,
                           size_t count)
{
    for (size_t j = 1, n = whitener->n_rx; j < n; j++)
        for (size_t i = 0; i < j; i++)
            whitener->add_scaled(rows + i * step, -whitener->shares[j * n + i], rows + j * step,
                                 count);
}

void mimosm_whitener_undo(const mimosm_whitener *whitener, mimosm_complex *rows, size_t step,
                          size_t count)
{
    for (size_t n = whitener->n_rx, j = n; j-- > 1;)
        for (size_t i = 0; i < j; i++)
            whitener->add_scaled(rows + i * step, whitener->shares[j * n + i], rows + j * step,
                                 count);
}
