/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A codebook as the robust metric needs it. Codewords that differ by a common phase form a
 * "family": they share S = I + X·E·Xᴴ/N, and X·ĥ up to that phase. */
#pragma once

#include "modulation/codebook_private.h"

/* A coefficient, and what it multiplies. */
typedef struct {
    mimosm_complex weight;
    uint32_t index;
} mimosm_factor;

/* Lists back to back: list i is factors[starts[i]] up to factors[starts[i + 1]]. */
typedef struct {
    mimosm_factor *factors;
    uint32_t *starts;
} mimosm_factor_lists;

typedef struct {
    size_t count;
    mimosm_factor_lists members; /* by family: the phase, and the label */
    mimosm_factor_lists values;  /* by family and slot: a value, and its slot·n_tx + antenna */
    /* By family and entry of S's lower triangle, row by row: a weight on a pair of E. Only the real
     * part counts on the diagonal. */
    mimosm_factor_lists terms;
    uint16_t (*pairs)[2]; /* the entries of E in use */
    size_t n_pairs;
} mimosm_families;

/* Without `errors` there are no terms and no pairs. */
bool mimosm_families_init(mimosm_families *families, mimosm_pool *pool,
                          const mimosm_codebook *codebook, bool errors, mimosm_error *error);
