/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With Ψ = diag(error_vars + noise_var) and tr Q = 1, the noise is tr(ΨQ). So the best Q comes from
 * water-filling on ĤΨ^−½. Li 2006, section 6.3, whose own allocation is not the maximum. */
#include "base/check.h"
#include "base/linalg.h"
#include "precoding/covariance.h"

#include <gnuradio/mimosm/core/trellis_design.h>

#include <complex.h>
#include <math.h>

static bool bound_one(const mimosm_capacity_config *config, const double complex *h,
                      mimosm_transmit_modes *modes, double *bits, double complex *covariance,
                      mimosm_error *error)
{
    const size_t n = modes->n;
    double scales[MIMOSM_MAX_ANTENNAS] = {0}, powers[MIMOSM_MAX_ANTENNAS], mean = 0;
    for (size_t a = 0; a < n; a++)
        mean += config->error_vars[a] / (double)n;
    for (size_t a = 0; a < n; a++) {
        scales[a] = 1 / sqrt((config->allocate ? config->error_vars[a] : mean) + config->noise_var);
        powers[a] = 1;
    }
    for (size_t i = 0; i < n * n; i++)
        modes->vectors[i] = mimosm_inner((size_t)config->n_rx, n, h + i / n, h + i % n) *
                            scales[i / n] * scales[i % n];
    if (!mimosm_hermitian_eigen(n, modes->vectors, modes->values, covariance != NULL, error))
        return false;
    for (size_t v = 0; v < n; v++)
        modes->values[v] = modes->values[v] > 1e-14 * modes->values[n - 1] ? modes->values[v] : 0;
    if (config->allocate)
        mimosm_water_fill(modes, 1 / (double)n, powers);
    *bits = 0;
    for (size_t v = 0; v < n; v++)
        *bits += log1p(modes->values[v] * powers[v] / (double)n) / M_LN2;
    if (!covariance)
        return true;
    mimosm_from_eigen(n, modes->vectors, powers, covariance);
    double trace = 0;
    for (size_t a = 0; a < n; a++)
        trace += creal(covariance[a * (n + 1)]) * scales[a] * scales[a];
    for (size_t i = 0; i < n * n; i++)
        covariance[i] *= scales[i / n] * scales[i % n] / trace;
    return true;
}

bool mimosm_capacity_bound(const mimosm_capacity_config *config, const double complex *estimates,
                           size_t count, double *bits, double complex *covariances,
                           mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_antennas(error, "n_tx", config->n_tx) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_real(error, "noise_var", config->noise_var, 1e-30, 1e30) ||
        !mimosm_check_given(error, "error_vars", config->error_vars) ||
        !mimosm_check_given(error, "estimates", estimates) ||
        !mimosm_check_given(error, "bits", bits))
        return false;
    const size_t n = (size_t)config->n_tx, links = n * (size_t)config->n_rx;
    double complex vectors[MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_ANTENNAS];
    mimosm_transmit_modes modes = {.n = n, .vectors = vectors};
    bool valid = mimosm_check_finite(error, "estimates", estimates, count * links);
    for (size_t a = 0; valid && a < n; a++)
        valid = mimosm_check_real(error, "error_vars", config->error_vars[a], 0, 1e30);
    for (size_t i = 0; valid && i < count; i++)
        valid = bound_one(config, estimates + i * links, &modes, &bits[i],
                          covariances ? covariances + i * n * n : NULL, error);
    return valid;
}
