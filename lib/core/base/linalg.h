/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dense linear algebra in double, for building tables. Matrices are stored row by row. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

/* Eigenvalues of a Hermitian matrix, ascending. With `vectors`, the matrix is replaced by the
 * eigenvectors, as columns; otherwise it is destroyed. */
bool mimosm_hermitian_eigen(size_t n, mimosm_complex_double *matrix, double *values, bool vectors,
                            mimosm_error *error);

/* The same with vectors, for up to 64 rows. It allocates nothing, so `process` may call it. */
bool mimosm_small_eigen(size_t n, const mimosm_complex_double *matrix, double *values,
                        mimosm_complex_double *vectors);

/* V·diag(values)·Vᴴ, for eigenvectors V as columns. */
void mimosm_from_eigen(size_t n, const mimosm_complex_double *vectors, const double *values,
                       mimosm_complex_double *matrix);

/* aᴴb, for `count` entries that lie `step` apart. */
mimosm_complex_double mimosm_inner(size_t count, size_t step, const mimosm_complex_double *a,
                                   const mimosm_complex_double *b);

/* A·B, for A of rows × inner and B of inner × columns. */
void mimosm_matrix_product(size_t rows, size_t inner, size_t columns,
                           const mimosm_complex_double *a, const mimosm_complex_double *b,
                           mimosm_complex_double *product);

/* Solves A·x = b for `count` vectors b that lie back to back, and returns Σ bᴴA⁻¹b. It reads and
 * destroys the lower triangle of the positive definite A. Unlike LAPACKE it allocates nothing, so
 * `process` may call it. */
double mimosm_solve_small(size_t n, mimosm_complex_double *a, size_t count,
                          mimosm_complex_double *b);

/* Solves A·X = B for a symmetric positive definite A. X replaces B, and A is destroyed. */
bool mimosm_solve_positive(size_t n, double *a, size_t columns, double *b, mimosm_error *error);
