/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/demapper.h>
#include <gnuradio/mimosm/core/detector.h>

/* Divides symbols by their deviations, and puts those gains on one place of each matrix of `links`
 * entries. */
typedef void mimosm_weigh_fn(const mimosm_complex *symbols, const float *variances,
                             mimosm_complex *weighted, mimosm_complex *gains, size_t links,
                             size_t count);
DECLARE_KERNEL(mimosm_weigh_fn, mimosm_weigh_symbols);

/* It is a detector on a diagonal channel. */
struct mimosm_demapper {
    mimosm_pool pool;
    mimosm_weigh_fn *weigh;
    mimosm_detector *detector;
    size_t n_tx, slots, output_size; /* the last in bytes per codeword */
    mimosm_complex *weighted[MIMOSM_MAX_ANTENNAS], *csi;
};
