/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/noise.h"

#include "base/check.h"
#include "base/linalg.h"

#include <complex.h>
#include <math.h>

/* Of the mean variance: what rounding may leave, and the least eigenvalue of a shape. */
static const double tolerance = 1e-5, least_share = 1e-8;

static bool check_covariance(const mimosm_noise *noise, size_t n, double *level,
                             mimosm_error *error)
{
    const double complex *given = noise->covariance;
    if (noise->order != n)
        return mimosm_fail(error,
                           "noise_var as a matrix must be %zux%zu, one row per receive antenna, "
                           "not %zux%zu",
                           n, n, noise->order, noise->order);
    if (!mimosm_check_given(error, "noise_var", given) ||
        !mimosm_check_finite(error, "noise_var", given, n * n))
        return false;
    *level = 0;
    for (size_t i = 0; i < n; i++)
        *level += cabs(given[i * n + i]) / (double)n;
    for (size_t i = 0; i < n * n; i++)
        if (cabs(given[i] - conj(given[i % n * n + i / n])) > tolerance * *level)
            return mimosm_fail(error,
                               "noise_var must be Hermitian, but entry [%zu,%zu] is not the "
                               "conjugate of [%zu,%zu]",
                               i / n, i % n, i % n, i / n);
    return mimosm_check_noise_var(error, *level);
}

static bool is_scaled_identity(const double complex *matrix, size_t n)
{
    for (size_t i = 0; i < n * n; i++)
        if (matrix[i] != (i % (n + 1) ? 0 : cabs(matrix[0])))
            return false;
    return true;
}

bool mimosm_noise_shape_init(mimosm_noise_shape *shape, mimosm_pool *pool,
                             const mimosm_noise *noise, size_t n_rx, mimosm_error *error)
{
    *shape = (mimosm_noise_shape){.n_rx = n_rx, .level = 1, .white = true};
    if (!mimosm_check_given(error, "noise_var", noise) ||
        !mimosm_check_int(error, "the kind of noise", noise->kind, MIMOSM_NOISE_WHITE,
                          MIMOSM_NOISE_UNKNOWN))
        return false;
    if (noise->kind == MIMOSM_NOISE_WHITE)
        shape->level = noise->variance;
    for (size_t r = 0; r < n_rx; r++)
        shape->variances[r] = shape->level;
    if (noise->kind != MIMOSM_NOISE_COLOURED)
        return mimosm_check_noise_var(error, shape->level);
    if (!check_covariance(noise, n_rx, &shape->level, error))
        return false;
    for (size_t r = 0; r < n_rx; r++)
        shape->variances[r] = cabs(noise->covariance[r * (n_rx + 1)]);
    shape->white = is_scaled_identity(noise->covariance, n_rx);
    if (shape->white)
        return true;

    double values[MIMOSM_MAX_ANTENNAS], inverses[MIMOSM_MAX_ANTENNAS];
    double complex *vectors =
        mimosm_pool_copy(pool, noise->covariance, n_rx * n_rx, sizeof *vectors);
    shape->root = mimosm_pool_alloc(pool, n_rx * n_rx, sizeof *vectors);
    shape->whitener = mimosm_pool_alloc(pool, n_rx * n_rx, sizeof *vectors);
    if (!mimosm_pool_ok(pool, error) || !mimosm_hermitian_eigen(n_rx, vectors, values, true, error))
        return false;
    if (values[0] < -tolerance * shape->level)
        return mimosm_fail(error,
                           "noise_var must be positive semi-definite, but has the eigenvalue %g",
                           values[0]);
    for (size_t i = 0; i < n_rx; i++) {
        values[i] = sqrt(fmax(values[i] / shape->level, least_share));
        inverses[i] = 1 / values[i];
        shape->log_det += 2 * log(values[i]);
    }
    mimosm_from_eigen(n_rx, vectors, values, shape->root);
    mimosm_from_eigen(n_rx, vectors, inverses, shape->whitener);
    return true;
}

bool mimosm_rotation_init(mimosm_rotation *rotation, mimosm_pool *pool,
                          const mimosm_noise_shape *shape, const double complex *rx_corr,
                          mimosm_error *error)
{
    const size_t n = shape->n_rx;
    double complex *vectors = mimosm_pool_copy(pool, rx_corr, n * n, sizeof *vectors);
    double complex *adjoint = mimosm_pool_alloc(pool, n * n, sizeof *vectors);
    *rotation = (mimosm_rotation){.identity = shape->white && is_scaled_identity(rx_corr, n),
                                  .forward = adjoint,
                                  .back = vectors};
    if (!shape->white) {
        rotation->forward = mimosm_pool_alloc(pool, n * n, sizeof *vectors);
        rotation->back = mimosm_pool_alloc(pool, n * n, sizeof *vectors);
    }
    if (!mimosm_pool_ok(pool, error))
        return false;
    if (rotation->identity) {
        for (size_t r = 0; r < n; r++) {
            rotation->powers[r] = creal(rx_corr[0]);
            vectors[r * n + r] = adjoint[r * n + r] = 1;
        }
        return true;
    }
    if (!shape->white) {
        mimosm_matrix_product(n, n, n, shape->whitener, rx_corr, adjoint);
        mimosm_matrix_product(n, n, n, adjoint, shape->whitener, vectors);
    }
    if (!mimosm_hermitian_eigen(n, vectors, rotation->powers, true, error))
        return false;
    for (size_t r = 0; r < n; r++)
        rotation->powers[r] = fmax(rotation->powers[r], 0);
    for (size_t i = 0; i < n * n; i++)
        adjoint[i] = conj(vectors[i % n * n + i / n]);
    if (!shape->white) {
        mimosm_matrix_product(n, n, n, adjoint, shape->whitener, rotation->forward);
        mimosm_matrix_product(n, n, n, shape->root, vectors, rotation->back);
    }
    return true;
}
