/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Antenna correlation matrices. */
#include "base/check.h"
#include "base/linalg.h"
#include "channel/channel_stats_private.h"

#include <complex.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* A matrix printed to four decimals, or computed in float, passes as exact. */
static const double tolerance = 1e-4;

/* `row` is the first row of a Hermitian Toeplitz matrix. */
static void fill_toeplitz(const double complex *row, size_t n, double complex *matrix)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] = j >= i ? row[j - i] : conj(row[i - j]);
}

static bool exponential_row(double complex r, const char *end, size_t n, double complex *row,
                            mimosm_error *error)
{
    if (!(cabs(r) <= 1 + 1e-7))
        return mimosm_fail(error, "%s must have a magnitude from 0 to 1, not %g", end, cabs(r));
    for (size_t lag = 1; lag < n; lag++)
        row[lag] = row[lag - 1] * r;
    return true;
}

/* TS 36.101 (downlink) and TS 36.104 (uplink) both put medium's 0.3 at the transmitter. Their
 * rows for 2 and 4 antennas are r^((lag/(n−1))²), which serves for any n. */
static bool named_row(const char *name, const char *end, size_t n, double complex *row,
                      mimosm_error *error)
{
    if (!mimosm_check_given(error, end, name))
        return false;
    double r = 0;
    if (strcasecmp(name, "high") == 0)
        r = 0.9;
    else if (strcasecmp(name, "medium") == 0)
        r = strcmp(end, "tx_corr") == 0 ? 0.3 : 0.9;
    else if (strcasecmp(name, "low") != 0)
        return mimosm_fail(error, "%s as a name must be low, medium or high, not \"%.40s\"", end,
                           name);
    for (size_t lag = 1; lag < n; lag++)
        row[lag] = pow(r, pow((double)lag / (double)(n - 1), 2));
    return true;
}

/* E[cos(m·δ)] for an angle error δ, with x = m·(its rms). */
static double laplacian(double x) { return 1 / (1 + x * x / 2); }
static double gaussian(double x) { return exp(-x * x / 2); }
static double uniform(double x) { return x > 0 ? sin(sqrt(3) * x) / (sqrt(3) * x) : 1; }

/* E[exp(j·z·sin θ)] = Σ J_m(z)·E[exp(j·m·θ)], with J by its stable downward recurrence. */
static double complex mean_phasor(double z, double angle, double spread, double (*shape)(double))
{
    const int top = (int)(z + 10 * cbrt(z)) + 20;
    double above = jn(top + 1, z), bessel = jn(top, z);
    double complex sum = 0;
    for (int m = top; m > 0; m--) {
        sum += 2 * bessel * shape(m * spread) * (m % 2 ? I * sin(m * angle) : cos(m * angle));
        const double below = 2 * m / z * bessel - above;
        above = bessel;
        bessel = below;
    }
    return sum + bessel;
}

static bool array_row(const mimosm_linear_array *array, size_t n, double complex *row,
                      mimosm_error *error)
{
    const char *name = array->shape ? array->shape : "laplacian";
    double (*shape)(double) = strcasecmp(name, "laplacian") == 0  ? laplacian
                              : strcasecmp(name, "gaussian") == 0 ? gaussian
                              : strcasecmp(name, "uniform") == 0  ? uniform
                                                                  : NULL;
    if (!shape)
        return mimosm_fail(error, "shape must be laplacian, gaussian or uniform, not \"%.40s\"",
                           name);
    if (!mimosm_check_real(error, "spacing (wavelengths)", array->spacing, 0.001, 100) ||
        !mimosm_check_real(error, "angle (degrees)", array->angle, -360, 360) ||
        !mimosm_check_real(error, "spread (degrees)", array->spread, 0, 360))
        return false;
    for (size_t lag = 1; lag < n; lag++)
        row[lag] = mean_phasor(2 * M_PI * array->spacing * (double)lag, array->angle * M_PI / 180,
                               array->spread * M_PI / 180, shape);
    return true;
}

static bool copy_matrix(const mimosm_correlation *correlation, const char *end, size_t n,
                        double complex *matrix, mimosm_error *error)
{
    const double complex *given = correlation->matrix;
    if (correlation->order != n)
        return mimosm_fail(error, "%s must be %zux%zu, one row per antenna, not %zux%zu", end, n, n,
                           correlation->order, correlation->order);
    if (!mimosm_check_given(error, end, given) || !mimosm_check_finite(error, end, given, n * n))
        return false;
    for (size_t i = 0; i < n; i++) {
        if (cabs(given[i * n + i] - 1) > tolerance)
            return mimosm_fail(error,
                               "%s must have ones on its diagonal, since each link has unit "
                               "power, but entry [%zu,%zu] is %g%+gj",
                               end, i, i, creal(given[i * n + i]), cimag(given[i * n + i]));
        for (size_t j = 0; j < n; j++) {
            if (cabs(given[i * n + j] - conj(given[j * n + i])) > tolerance)
                return mimosm_fail(error,
                                   "%s must be Hermitian, but entry [%zu,%zu] is not the "
                                   "conjugate of [%zu,%zu]",
                                   end, i, j, j, i);
            matrix[i * n + j] = i == j ? 1 : (given[i * n + j] + conj(given[j * n + i])) / 2;
        }
    }
    return true;
}

bool mimosm_correlation_matrix(const mimosm_correlation *correlation, const char *end, size_t n,
                               double complex *matrix, mimosm_error *error)
{
    double complex row[MIMOSM_MAX_ANTENNAS] = {1};
    bool valid = false;
    switch (correlation->kind) {
    case MIMOSM_CORRELATION_MATRIX:
        return copy_matrix(correlation, end, n, matrix, error);
    case MIMOSM_CORRELATION_COEFFICIENT:
        valid = exponential_row(correlation->coefficient, end, n, row, error);
        break;
    case MIMOSM_CORRELATION_NAME:
        valid = named_row(correlation->name, end, n, row, error);
        break;
    case MIMOSM_CORRELATION_ARRAY:
        valid = array_row(&correlation->array, n, row, error);
        break;
    default:
        return mimosm_fail(error, "%s has the unknown kind %d", end, (int)correlation->kind);
    }
    fill_toeplitz(row, n, matrix);
    return valid;
}

bool mimosm_correlation_root(mimosm_pool *pool, const double complex *matrix, const char *end,
                             size_t n, const mimosm_complex **root, mimosm_error *error)
{
    bool identity = true;
    for (size_t i = 0; i < n * n; i++)
        identity = identity && matrix[i] == (i % (n + 1) == 0);
    *root = NULL;
    if (identity)
        return true;

    /* The Hermitian root exists for singular matrices, unlike Cholesky's, and it is unique, so a
     * seed gives the same channel with any LAPACK. */
    double values[MIMOSM_MAX_ANTENNAS];
    double complex *vectors = mimosm_pool_alloc(pool, 2 * n * n, sizeof *vectors);
    mimosm_complex *entries = mimosm_pool_alloc(pool, n * n, sizeof *entries);
    if (!mimosm_pool_ok(pool, error))
        return false;
    memcpy(vectors, matrix, n * n * sizeof *vectors);
    if (!mimosm_hermitian_eigen(n, vectors, values, true, error))
        return false;
    if (values[0] < -tolerance * (double)n)
        return mimosm_fail(error, "%s must be positive semi-definite, but has the eigenvalue %g",
                           end, values[0]);
    for (size_t k = 0; k < n; k++)
        values[k] = sqrt(fmax(values[k], 0));
    mimosm_from_eigen(n, vectors, values, vectors + n * n);
    for (size_t i = 0; i < n * n; i++)
        entries[i] = (mimosm_complex)vectors[n * n + i];
    *root = entries;
    return true;
}
