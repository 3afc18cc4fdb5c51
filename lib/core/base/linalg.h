/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dense linear algebra in double, for building tables. Matrices are stored row by row. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

/* Eigenvalues of a Hermitian matrix, ascending. With `vectors`, the matrix is replaced by the
 * eigenvectors, as columns; otherwise it is destroyed. */
bool mimosm_hermitian_eigen(size_t n, mimosm_complex_double *matrix, double *values, bool vectors,
                            mimosm_error *error);

/* Solves A·X = B for a symmetric positive definite A. X replaces B, and A is destroyed. */
bool mimosm_solve_positive(size_t n, double *a, size_t columns, double *b, mimosm_error *error);
