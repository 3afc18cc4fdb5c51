/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Orders and factors a batch of matrices: s·H·Π = Q·B, with orthogonal columns in Q. */
#pragma once

#include "base/pool.h"

#include <gnuradio/mimosm/core/thp.h>

typedef struct {
    size_t layers, rows;
    mimosm_ordering ordering;
    float loading[MIMOSM_MAX_LAYERS];
    float fixed_scale; /* s for MMSE, which makes the loading 1; 0 scales each H to its peak */
    float filter_step; /* of B's rounding; 0 for none */

    /* All in lanes. */
    void *channel; /* H as given: [row][layer] */
    void *q;       /* the same shape */
    void *u, *b;   /* B⁻¹ before rounding, and B, above their diagonals: [layer][layer] */
    void *work;    /* as large */
    void *inverse; /* 1/‖column of Q‖², loading included */
    void *places;  /* of each column of H in the order, as floats */
    void *scale;   /* s; 0 where H is not finite */
} mimosm_thp_design;

/* The pool remembers if memory runs out. */
void mimosm_thp_design_init(mimosm_thp_design *design, mimosm_pool *pool, size_t layers,
                            size_t rows, mimosm_ordering ordering);

/* `loading` is added to the diagonal of HᴴH; 0 is zero forcing. */
void mimosm_thp_design_load(mimosm_thp_design *design, double loading);
