/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_antennas.h"

#include "estimation/noise.h"
#include "standards/lte_kernels.h"

#include <volk/volk.h>

/* Added to each antenna's share, so that antennas which are copies of each other do no harm. An
 * interferer is then rejected until it is about 40 dB above the noise. */
static const double loading = 1e-3;
static const double least_variance = 1e-36; /* below it, an antenna is silent */

void mimosm_lte_covariance(const lte_front *front, const lte_rows *rows, size_t count,
                           double complex *covariance)
{
    const size_t n = front->n_rx;
    for (size_t a = 0; a < n; a++) {
        for (size_t b = 0; b <= a; b++) {
            mimosm_complex sum;
            volk_32fc_x2_conjugate_dot_prod_32fc_u(&sum, rows->at[a], rows->at[b], (unsigned)count);
            covariance[a * n + b] = (a == b ? crealf(sum) : sum) / (double)count;
            covariance[b * n + a] = conj(covariance[a * n + b]);
        }
    }
}

bool mimosm_lte_whitening_init(lte_whitening *whitening, size_t n_rx,
                               const double complex *covariance, bool spatial, mimosm_error *error)
{
    /* Whitening the correlation, and not the covariance, takes antennas of any gains. */
    double sizes[LTE_MAX_RX], gains[LTE_MAX_RX];
    for (size_t a = 0; a < n_rx; a++) {
        const double variance = creal(covariance[a * (n_rx + 1)]);
        sizes[a] = variance > least_variance && isfinite(variance) ? sqrt(variance) : 0;
        gains[a] = sizes[a] > 0 ? 1 / sizes[a] : 0;
    }
    double complex correlation[LTE_MAX_RX * LTE_MAX_RX];
    for (size_t a = 0; a < n_rx; a++) {
        for (size_t b = 0; b < n_rx; b++) {
            const double gain = spatial ? gains[a] * gains[b] / (1 + loading) : 0;
            correlation[a * n_rx + b] = a == b ? 1 : gain > 0 ? gain * covariance[a * n_rx + b] : 0;
        }
    }
    const mimosm_noise noise = {MIMOSM_NOISE_COLOURED, 0, correlation, n_rx};
    mimosm_pool pool = {0};
    mimosm_noise_shape shape;
    const bool found = mimosm_noise_shape_init(&shape, &pool, &noise, n_rx, error);
    for (size_t a = 0, i = 0; found && a < n_rx; a++) {
        for (size_t b = 0; b < n_rx; b++, i++) {
            whitening->whitener[i] =
                (mimosm_complex)((shape.white ? correlation : shape.whitener)[i] * gains[b]);
            whitening->root[i] =
                (mimosm_complex)(sizes[a] * (shape.white ? correlation : shape.root)[i]);
        }
    }
    mimosm_pool_free(&pool);
    return found;
}

void mimosm_lte_apply(const lte_front *front, const mimosm_complex *matrix, const lte_rows *rows,
                      size_t count)
{
    PICK_KERNEL(mimosm_lte_mix, front->isa)(matrix, front->n_rx, rows, count);
}
