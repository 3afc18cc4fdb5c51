/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/rb_receiver.h>

enum { MIMOSM_MAX_CELL_ANTENNAS = 4 };

typedef void mimosm_rb_fn(const mimosm_rb_receiver *receiver, const mimosm_complex *const *rx,
                          const mimosm_complex *precoders, mimosm_complex *symbols,
                          float *variances, size_t frames);
DECLARE_KERNEL(mimosm_rb_fn, mimosm_receive_blocks);

/* Some elements of the first resource block. */
typedef struct {
    uint32_t *places;
    size_t count;
} mimosm_elements;

typedef struct {
    size_t n_tx, n_pilots; /* the second per block */
    mimosm_elements pilots[MIMOSM_MAX_CELL_ANTENNAS];
    mimosm_complex *values; /* for each element of a frame, what its one antenna sends */
} mimosm_cell;

struct mimosm_rb_receiver {
    mimosm_pool pool;
    mimosm_rb_fn *receive;
    mimosm_rb_config config;
    size_t n_rx, size, n_data, blocks; /* the last three per frame */
    mimosm_cell own, neighbour;
    mimosm_elements plain; /* data under the neighbour's data */
    uint32_t *ranks;       /* for each data element of a frame, its place in the output */
};
