/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "trellis/trellis_code_private.h"

#include <gnuradio/mimosm/core/antenna_weights.h>

typedef void mimosm_weigh_fn(const mimosm_antenna_weights *weights, const mimosm_complex *csi,
                             const float *variances, const mimosm_weighted_link *output,
                             size_t items);
DECLARE_KERNEL(mimosm_weigh_fn, mimosm_weigh_antennas);

struct mimosm_antenna_weights {
    mimosm_pool pool;
    mimosm_weigh_fn *weigh;
    mimosm_weighting method;
    size_t n_rx, n_tx;
    float noise_var;
    float powers[MIMOSM_MAX_TRELLIS_ANTENNAS]; /* each transmit antenna's mean */
    void *h, *whitened, *errors;               /* lanes: one matrix each */
};
