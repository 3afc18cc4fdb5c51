/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The first estimate of each method, from the moments and the noise. */
#include "base/linalg.h"
#include "trellis/optimum.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST = MIMOSM_MAX_TRELLIS_ANTENNAS };

/* Both ends' modes, in units of the noise. */
typedef struct {
    double noise;
    double rx_values[MIMOSM_MAX_ANTENNAS], tx_values[MOST];
    double complex tx_vectors[MOST * MOST];
} modes;

static double trace_of(size_t n, const double complex *matrix)
{
    double trace = 0;
    for (size_t i = 0; i < n; i++)
        trace += creal(matrix[i * (n + 1)]);
    return trace;
}

static void find_modes(const mimosm_optimum_receiver *receiver, modes *found)
{
    const mimosm_moments *m = &receiver->moments;
    const mimosm_levels *levels = &receiver->levels;
    const size_t n_rx = m->n_rx, entries = m->count * receiver->links;
    const double power = creal(mimosm_inner(entries, 1, m->means, m->means)) / (double)entries +
                         trace_of(n_rx, m->rx) * trace_of(m->n_tx, m->tx) / (double)receiver->links;
    /* Least squares and the genie need no scale, and a receiver that warms up knows none. */
    found->noise = receiver->active >= MIMOSM_JOINT_ML
                       ? 1
                       : fmax(receiver->noise_var / levels->common, fmax(1e-6 * power, 1e-30));
    double complex rx[MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_ANTENNAS];
    for (size_t i = 0; i < n_rx * n_rx; i++)
        rx[i] = m->rx[i] * (mimosm_levels_amplitude(levels, i / n_rx) *
                            mimosm_levels_amplitude(levels, i % n_rx));
    const bool rotated = receiver->active <= MIMOSM_JOINT_SMOOTHED &&
                         mimosm_small_eigen(n_rx, rx, found->rx_values, receiver->vectors) &&
                         mimosm_small_eigen(m->n_tx, m->tx, found->tx_values, found->tx_vectors);
    for (size_t a = 0; a < n_rx; a++) {
        found->rx_values[a] = fmax(found->rx_values[a], 0) / found->noise;
        for (size_t b = 0; b < n_rx; b++) {
            if (!rotated)
                receiver->vectors[b * n_rx + a] = a == b;
            receiver->forward[a * n_rx + b] =
                (mimosm_complex)(conj(receiver->vectors[b * n_rx + a]) /
                                 sqrt(found->noise * levels->units[b]));
        }
    }
    for (size_t a = 0; a < m->n_tx; a++)
        found->tx_values[a] = fmax(found->tx_values[a], 0);
}

/* (A⁻¹ + gram)⁻¹ for A = V·diag(scale·values)·Vᴴ, which may be singular. With A = SSᴴ it is
 * S(I + Sᴴ·gram·S)⁻¹Sᴴ. `gram` is NULL for zeros. */
static void posterior(size_t n, const double complex *vectors, const double *values, double scale,
                      const double complex *gram, double complex *result)
{
    double complex root[MOST * MOST] = {0}, product[MOST * MOST] = {0}, inner[MOST * MOST],
                               solved[MOST * MOST];
    for (size_t i = 0; i < n * n; i++) {
        root[i] = vectors[i] * sqrt(fmax(scale * values[i % n], 0));
        solved[i] = conj(root[i]);
    }
    if (gram)
        mimosm_matrix_product(n, n, n, gram, root, product);
    for (size_t i = 0; i < n * n; i++)
        inner[i] = (i % (n + 1) == 0) + mimosm_inner(n, n, root + i / n, product + i % n);
    mimosm_solve_small(n, inner, n, solved);
    for (size_t i = 0; i < n * n; i++) {
        result[i] = 0;
        for (size_t k = 0; k < n; k++)
            result[i] += root[i / n * n + k] * solved[i % n * n + k];
    }
}

/* (M·gram + n_rx·N0·I)⁻¹M, with M = E[HᴴH]. */
static void mmse_gain(const mimosm_moments *m, size_t carrier, const double complex *gram,
                      double noise, double complex *gain)
{
    const size_t n = m->n_tx;
    const double complex *mean = m->means + carrier * m->n_rx * n;
    double complex second[MOST * MOST], vectors[MOST * MOST];
    double values[MOST];
    for (size_t i = 0; i < n * n; i++)
        second[i] = mimosm_inner(m->n_rx, n, mean + i / n, mean + i % n) +
                    trace_of(m->n_rx, m->rx) * m->tx[i];
    if (mimosm_small_eigen(n, second, values, vectors))
        posterior(n, vectors, values, 1 / ((double)m->n_rx * noise), gram, gain);
}

/* Row `r` of UᴴH̄. */
static void rotated_mean(const mimosm_optimum_receiver *receiver, size_t carrier, size_t r,
                         double noise, double complex *mean)
{
    for (size_t a = 0; a < receiver->n_tx; a++) {
        mean[a] = 0;
        for (size_t i = 0; i < receiver->n_rx; i++)
            mean[a] += conj(receiver->vectors[i * receiver->n_rx + r]) *
                       receiver->moments.means[carrier * receiver->links + i * receiver->n_tx + a] *
                       mimosm_levels_amplitude(&receiver->levels, i) / sqrt(noise);
    }
}

/* The mean given the pilots: with their posterior P, it is m̄ + (y·Xᴴ − m̄·gram)·P. */
static void condition(const mimosm_optimum_receiver *receiver, const modes *found, size_t r,
                      double complex *offset, double complex *gain)
{
    const size_t n = receiver->n_tx;
    const double complex *gram =
        receiver->active == MIMOSM_JOINT_BLIND ? NULL : receiver->carriers.list[0].gram;
    double complex seen[MOST] = {0}, explained[MOST];
    posterior(n, found->tx_vectors, found->tx_values, found->rx_values[r], gram, gain);
    rotated_mean(receiver, 0, r, found->noise, offset);
    if (gram)
        mimosm_matrix_product(1, n, n, offset, gram, seen);
    mimosm_matrix_product(1, n, n, seen, gain, explained);
    for (size_t a = 0; a < n; a++)
        offset[a] -= explained[a];
}

/* The pilots' least-squares estimate of UᴴHV, less its mean. */
static void observe(const mimosm_optimum_receiver *receiver, const modes *found, size_t carrier,
                    size_t r, double complex *offset, double complex *gain)
{
    const size_t n = receiver->n_tx;
    const double energy = creal(receiver->carriers.list[carrier].gram[0]);
    double complex mean[MOST];
    rotated_mean(receiver, carrier, r, found->noise, mean);
    mimosm_matrix_product(1, n, n, mean, found->tx_vectors, offset);
    for (size_t a = 0; a < n; a++) {
        receiver->spectral.means[carrier * receiver->links + r * n + a] = (mimosm_complex)offset[a];
        offset[a] = -offset[a];
    }
    for (size_t i = 0; i < n * n; i++)
        gain[i] = energy > 0 ? found->tx_vectors[i] / energy : 0;
}

static void design_carrier(const mimosm_optimum_receiver *receiver, const modes *found, size_t k)
{
    const size_t n = receiver->n_tx;
    const mimosm_sounding *carrier = &receiver->carriers.list[k];
    double complex offset[MOST] = {0}, gain[MOST * MOST] = {0};
    if (receiver->active == MIMOSM_JOINT_ML)
        memcpy(gain, carrier->inverse, n * n * sizeof *gain);
    if (receiver->active == MIMOSM_JOINT_MMSE)
        mmse_gain(&receiver->moments, k, carrier->gram, found->noise, gain);
    for (size_t r = 0, row = k * receiver->n_rx; r < receiver->n_rx; r++, row++) {
        if (receiver->active <= MIMOSM_JOINT_SMOOTHED && receiver->carriers.count > 1)
            observe(receiver, found, k, r, offset, gain);
        else if (receiver->active <= MIMOSM_JOINT_SMOOTHED)
            condition(receiver, found, r, offset, gain);
        for (size_t a = 0; a < n; a++)
            receiver->offsets[row * n + a] = (mimosm_complex)offset[a];
        for (size_t i = 0; i < n * n; i++)
            receiver->gains[row * n * n + i] = (mimosm_complex)gain[i];
    }
}

void mimosm_optimum_design(mimosm_optimum_receiver *receiver)
{
    const bool wide = receiver->carriers.count > 1;
    receiver->active = receiver->warming_up ? MIMOSM_JOINT_ML : receiver->method;
    receiver->search = receiver->active >= MIMOSM_JOINT_SMOOTHED ? MIMOSM_PLAIN_SEARCH
                       : wide                                    ? MIMOSM_SPECTRAL_SEARCH
                                                                 : MIMOSM_KALMAN_SEARCH;
    modes found = {0};
    find_modes(receiver, &found);
    receiver->viterbi.unit = (float)found.noise;
    for (size_t k = 0; k < receiver->carriers.count; k++)
        design_carrier(receiver, &found, k);
    if (!wide || receiver->active > MIMOSM_JOINT_SMOOTHED)
        return;
    double variances[MIMOSM_MAX_ANTENNAS * MOST];
    for (size_t r = 0; r < receiver->n_rx; r++)
        for (size_t a = 0; a < receiver->n_tx; a++)
            variances[r * receiver->n_tx + a] = found.rx_values[r] * found.tx_values[a];
    mimosm_spectral_design(receiver, found.tx_vectors, variances);
}
