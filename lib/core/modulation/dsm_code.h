/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the two ends of differential SM agree on. */
#pragma once

#include "modulation/point_set.h"

#include <gnuradio/mimosm/core/dsm.h>

typedef struct {
    size_t n_tx, block;
    unsigned rank_bits, bits;
    const mimosm_point_set *sets[MIMOSM_MAX_DSM_ANTENNAS]; /* by slot */
    uint32_t *permutations;                                /* by rank; p(j) is digit j in base 16 */
} mimosm_dsm_code;

bool mimosm_dsm_code_init(mimosm_dsm_code *code, mimosm_pool *pool, const mimosm_dsm_config *config,
                          mimosm_error *error);

static inline uint32_t mimosm_factorial(size_t n)
{
    uint32_t product = 1;
    while (n > 1)
        product *= (uint32_t)n--;
    return product;
}
