/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "modulation/codebook_private.h"

#include <gnuradio/mimosm/core/mapper.h>

typedef void mimosm_map_fn(mimosm_mapper *mapper, const uint8_t *bits, mimosm_complex *const *tx,
                           size_t codewords);
DECLARE_KERNEL(mimosm_map_fn, mimosm_map);

struct mimosm_mapper {
    mimosm_pool pool;
    mimosm_map_fn *map;
    const mimosm_codebook *codebook;
    double scale;         /* to unit energy */
    bool tabulated;       /* rows holds every codeword */
    mimosm_complex *rows; /* all codewords, or one batch */
    void *columns;        /* a batch in lanes */
};

/* Writes the scaled codeword of one label. */
void mimosm_mapper_encode(const mimosm_mapper *mapper, const uint8_t *bits, mimosm_complex *row);
