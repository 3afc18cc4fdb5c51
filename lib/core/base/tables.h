/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fills, from plain C, the tables that kernels read as lanes. */
#pragma once

#include "base/pool.h"

#include <complex.h>

/* The vectors that `count` values fill. */
static inline size_t mimosm_vectors(size_t count, size_t lanes)
{
    return (count + lanes - 1) / lanes;
}

/* `count`, rounded up so that the widest lanes fill it. */
static inline size_t mimosm_padded(size_t count)
{
    return mimosm_vectors(count, MIMOSM_MAX_LANES) * MIMOSM_MAX_LANES;
}

/* Zeroed complex vectors of `lanes` lanes each. */
static inline void *mimosm_table_alloc(mimosm_pool *pool, size_t vectors, size_t lanes)
{
    return mimosm_pool_alloc(pool, vectors, 2 * lanes * sizeof(float));
}

/* Lanes run across `index`, and each vector of them has `width` columns: the value goes to lane
 * index % lanes of vector [index / lanes][column]. */
static inline void mimosm_table_put(void *table, size_t lanes, size_t index, size_t width,
                                    size_t column, double complex value)
{
    float *lane = (float *)table + 2 * lanes * (index / lanes * width + column) + index % lanes;
    lane[0] = (float)creal(value);
    lane[lanes] = (float)cimag(value);
}
