/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Orthogonal space-time block codes: Alamouti's, and those of Tarokh, Jafarkhani and Calderbank
 * for three and four antennas, as given by Fu 2009, equations 1.4 to 1.6. */
#pragma once

#include "modulation/point_set.h"

enum { MIMOSM_MAX_CODE_SYMBOLS = 4, MIMOSM_MAX_DISPERSIONS = 8 };

/* One place where an axis of a symbol is sent. */
typedef struct {
    size_t slot, antenna;
    mimosm_complex_double weight;
} mimosm_dispersion;

/* Axis 2k is the real part of symbol k, and 2k + 1 its imaginary part. */
typedef struct {
    const mimosm_point_set *set;
    size_t symbols, slots;
    size_t n_entries[2 * MIMOSM_MAX_CODE_SYMBOLS];
    mimosm_dispersion entries[2 * MIMOSM_MAX_CODE_SYMBOLS][MIMOSM_MAX_DISPERSIONS]; /* by slot */
} mimosm_orthogonal_code;

typedef enum {
    MIMOSM_ALAMOUTI,
    MIMOSM_RATE_HALF,
    MIMOSM_RATE_THREE_QUARTERS,
    /* STBC-SM: four variants, on the antennas (0,1), (2,3), (1,2) and (3,0). The last two are
       turned. */
    MIMOSM_ALAMOUTI_ON_PAIRS,
} mimosm_orthogonal_design;

/* That turn, in radians, or 0 for a constellation that has none. */
double mimosm_stbcsm_angle(const char *constellation);

/* Uses the first `n_tx` columns of the design. Returns NULL if memory runs out. */
mimosm_orthogonal_code *mimosm_orthogonal_code_create(mimosm_pool *pool,
                                                      mimosm_orthogonal_design design, size_t n_tx,
                                                      const char *constellation);
