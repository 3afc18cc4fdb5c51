/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What soft bits say of the codewords that were sent: each antenna's mean, and the energy about it.
 */
#pragma once

#include "base/dispatch.h"
#include "modulation/codebook_private.h"

/* Label bits that decide some antennas by themselves: a stream of multiplexing, or else all. */
typedef struct {
    unsigned bits, first_antenna, antennas;
    uint16_t places[MIMOSM_MAX_TABLE_BITS]; /* of its index bits among a label's soft bits */
    mimosm_complex *points;                 /* [slot][antenna][index] */
} mimosm_symbol_group;

typedef struct mimosm_soft_symbols mimosm_soft_symbols;

/* Writes means[n_tx][use] and spreads[use], which is summed over the antennas. */
typedef void mimosm_find_symbols_fn(const mimosm_soft_symbols *symbols, const float *soft,
                                    size_t codewords, mimosm_complex *const *means, float *spreads);
DECLARE_KERNEL(mimosm_find_symbols_fn, mimosm_find_symbols);

struct mimosm_soft_symbols {
    mimosm_find_symbols_fn *find;
    size_t bits, slots, n_groups;
    mimosm_symbol_group groups[MIMOSM_MAX_ANTENNAS];
    void *soft, *chances; /* lanes: by bit, and by index */
};

bool mimosm_soft_symbols_init(mimosm_soft_symbols *symbols, mimosm_pool *pool,
                              const mimosm_codebook *codebook, mimosm_isa_id isa,
                              mimosm_error *error);
