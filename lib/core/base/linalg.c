/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/linalg.h"

#include "base/check.h"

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
        LAPACKE_zheev(LAPACK_ROW_MAJOR, vectors ? 'V' : 'N', 'U', order, matrix, order, values),
        "zheev", error);
}

bool mimosm_solve_positive(size_t n, double *a, size_t columns, double *b, mimosm_error *error)
{
    const lapack_int order = (lapack_int)n, width = (lapack_int)columns;
    return succeeded(LAPACKE_dposv(LAPACK_ROW_MAJOR, 'U', order, width, a, order, b, width),
                     "dposv", error);
}
