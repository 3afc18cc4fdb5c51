/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/linalg.h"

#include "base/check.h"

#include <complex.h>
#include <lapacke.h>

static bool succeeded(lapack_int info, const char *routine, mimosm_error *error)
{
    if (info == LAPACK_WORK_MEMORY_ERROR || info == LAPACK_TRANSPOSE_MEMORY_ERROR)
        return mimosm_fail_memory(error);
    return info == 0 || mimosm_fail(error, "LAPACK's %s failed with code %d", routine, (int)info);
}

bool mimosm_hermitian_eigen(size_t n, mimosm_complex_double *matrix, double *values, bool vectors,
                            mimosm_error *error)
{
    const lapack_int order = (lapack_int)n;
    return succeeded(
        LAPACKE_zheevd(LAPACK_ROW_MAJOR, vectors ? 'V' : 'N', 'U', order, matrix, order, values),
        "zheevd", error);
}

bool mimosm_small_eigen(size_t n, const double complex *matrix, double *values,
                        double complex *vectors)
{
    double complex work[2 * MIMOSM_MAX_ANTENNAS];
    double reals[3 * MIMOSM_MAX_ANTENNAS];
    const lapack_int order = (lapack_int)n;
    for (size_t i = 0; i < n * n; i++)
        vectors[i] = conj(matrix[i]); /* which is the matrix, column by column */
    const lapack_int info = LAPACKE_zheev_work(LAPACK_COL_MAJOR, 'V', 'U', order, vectors, order,
                                               values, work, 2 * order, reals);
    for (size_t row = 0; row < n; row++) {
        for (size_t column = 0; column < row; column++) {
            const double complex below = vectors[row * n + column];
            vectors[row * n + column] = vectors[column * n + row];
            vectors[column * n + row] = below;
        }
    }
    return info == 0;
}

void mimosm_from_eigen(size_t n, const double complex *vectors, const double *values,
                       double complex *matrix)
{
    for (size_t i = 0; i < n * n; i++) {
        matrix[i] = 0;
        for (size_t k = 0; k < n; k++)
            matrix[i] += vectors[i / n * n + k] * values[k] * conj(vectors[i % n * n + k]);
    }
}

mimosm_complex_double mimosm_inner(size_t count, size_t step, const mimosm_complex_double *a,
                                   const mimosm_complex_double *b)
{
    double complex sum = 0;
    for (size_t i = 0; i < count * step; i += step)
        sum += conj(a[i]) * b[i];
    return sum;
}

void mimosm_matrix_product(size_t rows, size_t inner, size_t columns, const double complex *a,
                           const double complex *b, double complex *product)
{
    for (size_t i = 0; i < rows * columns; i++)
        product[i] = 0;
    for (size_t i = 0; i < rows * inner; i++) {
        if (a[i] == 0)
            continue;
        const double re = creal(a[i]), im = cimag(a[i]);
        const double *restrict from = (const double *)(b + i % inner * columns);
        double *restrict to = (double *)(product + i / inner * columns);
        /* In real numbers, because a complex product's test for NaN stops vectorisation. */
        for (size_t j = 0; j < 2 * columns; j += 2) {
            to[j] += re * from[j] - im * from[j + 1];
            to[j + 1] += re * from[j + 1] + im * from[j];
        }
    }
}

double mimosm_solve_small(size_t n, double complex *a, size_t count, double complex *b)
{
    /* A = L·D·Lᴴ, with 1/D on the diagonal. */
    for (size_t k = 0; k < n; k++) {
        const double inverse = 1 / creal(a[k * n + k]);
        a[k * n + k] = inverse;
        for (size_t i = n - 1; i > k; i--) {
            const double complex share = a[i * n + k] * inverse;
            for (size_t j = k + 1; j <= i; j++)
                a[i * n + j] -= share * conj(a[j * n + k]);
            a[i * n + k] = share;
        }
    }
    double total = 0;
    for (double complex *x = b; x < b + count * n; x += n) {
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < i; j++)
                x[i] -= a[i * n + j] * x[j];
        for (size_t i = n; i-- > 0;) {
            total += creal(x[i] * conj(x[i])) * creal(a[i * n + i]);
            x[i] *= creal(a[i * n + i]);
            for (size_t j = i + 1; j < n; j++)
                x[i] -= conj(a[j * n + i]) * x[j];
        }
    }
    return total;
}

bool mimosm_solve_positive(size_t n, double *a, size_t columns, double *b, mimosm_error *error)
{
    const lapack_int order = (lapack_int)n, width = (lapack_int)columns;
    return succeeded(LAPACKE_dposv(LAPACK_ROW_MAJOR, 'U', order, width, a, order, b, width),
                     "dposv", error);
}
