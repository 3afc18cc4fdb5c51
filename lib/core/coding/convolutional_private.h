/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A state is the last six bits, the newest lowest. States j and j + 32 lead to 2j and 2j + 1. */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/convolutional.h>

enum { MIMOSM_STATES = 64, MIMOSM_BUTTERFLIES = MIMOSM_STATES / 2 };

/* Moves the metrics on by `steps`. Bit j + 32·b of a decision is 1 if state 2j + b came from
 * j + 32. */
typedef void mimosm_survivors_fn(mimosm_convolutional *code, const int8_t *levels, size_t steps,
                                 uint64_t *decisions);
DECLARE_KERNEL(mimosm_survivors_fn, mimosm_select_survivors);

typedef void mimosm_quantise_fn(const float *soft, size_t count, float scale, int8_t *levels);
DECLARE_KERNEL(mimosm_quantise_fn, mimosm_quantise);

struct mimosm_convolutional {
    mimosm_pool pool;
    mimosm_survivors_fn *select_survivors;
    mimosm_quantise_fn *quantise;
    size_t outputs;
    bool tail_biting;
    uint8_t labels[2 * MIMOSM_STATES];    /* by state and new bit; output i is bit i */
    int16_t signs[3][MIMOSM_BUTTERFLIES]; /* of each output, from state j to 2j */
    /* A branch's correlation x becomes (x + bias) & mask | middle. */
    int16_t biases[MIMOSM_BUTTERFLIES], mask, middle;
    int16_t wrong_start;            /* the first metric of the states but 0 */
    int16_t metrics[MIMOSM_STATES]; /* correlations, so the largest is best */
    uint64_t *decisions;
};

/* The mean of the roots of some sizes, squared, so that a few strong bits cannot drown the rest. */
float mimosm_typical_size(const float *soft, size_t count);
