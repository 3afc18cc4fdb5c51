/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search of a codebook for the least metric xᴴGx/2 − Re(xᴴz), summed over the slots.
 *
 * With G = HᴴH and z = Hᴴy that is ‖y − Hx‖²/2 less a constant. The search reads a "statistic"
 * per slot: z, then G row by row. It lists the points of all but one active antenna and slices
 * the last. Soft bits need the least metric for each point of each antenna, so a second pass
 * lists the antenna that the first one sliced. With priors the nearest point need not be the best,
 * so there is one pass, which tries the last antenna's points too. */
#pragma once

#include "detection/slicer.h"
#include "modulation/codebook_private.h"

enum {
    MIMOSM_MAX_SLICES_LOG2 = 20,
    MIMOSM_MAX_LEVELS = MIMOSM_MAX_SLICES_LOG2 + 1, /* BPSK on each */
    MIMOSM_MAX_SEARCH_BITS = 32,
};

typedef enum {
    MIMOSM_SEARCH_HARD,
    MIMOSM_SEARCH_SOFT,
    MIMOSM_SEARCH_PRIORS,
    MIMOSM_SEARCH_LIST, /* the metric of every codeword */
} mimosm_search_kind;

/* One pass over the combinations that share a layout. */
typedef struct mimosm_pass {
    unsigned levels;                              /* at least 2 */
    const mimosm_slicer *sets[MIMOSM_MAX_LEVELS]; /* the last one is sliced */
    size_t members;                               /* combinations */
    uint8_t *antennas;                            /* [member][level] */
    uint32_t *labels;                             /* each member's fixed bits */
    const mimosm_slicer *axes[2];                 /* the last listed set as Re × Im, if it is */
    const mimosm_slicer *weighed[MIMOSM_MAX_LEVELS + 2]; /* sets with minima here; ends in NULL */
    uint32_t fixed_soft_bits;                            /* fixed bits that get minima here */
    void *costs[MIMOSM_MAX_LEVELS + 1]; /* lanes: the prior of each point of those sets */
    struct mimosm_pass *next;
} mimosm_pass;

/* A term of a listed codeword's metric: a coefficient times one float of the statistics. */
typedef struct {
    uint32_t index;
    float coefficient;
} mimosm_term;

typedef struct {
    unsigned bits, n_tx, slots;
    mimosm_pass *passes[2]; /* the second for an ordered pair */
    unsigned part_bits[2];
    uint32_t *unlabel; /* inverse of a joint labelling */

    mimosm_term *terms; /* without passes: all codewords' terms */
    uint32_t *ends;     /* where each codeword's terms end */
    void *metrics;      /* lanes: one per codeword */

    size_t n_pairs; /* entries above G's diagonal in use */
    uint8_t (*pairs)[2];
} mimosm_search;

static inline size_t mimosm_statistic_size(size_t n_tx) { return n_tx + n_tx * n_tx; }

bool mimosm_search_init(mimosm_search *search, mimosm_pool *pool, const mimosm_codebook *codebook,
                        mimosm_search_kind kind, mimosm_error *error);
