/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "estimation/targets.h"
#include "estimation/tracker_private.h"

/* One frame. `csi` and `variances` may be NULL. */
typedef void mimosm_estimate_fn(mimosm_estimator *estimator, const mimosm_complex *const *rx,
                                size_t first, size_t ahead, mimosm_complex *csi, float *variances);
DECLARE_KERNEL(mimosm_estimate_fn, mimosm_estimate);

struct mimosm_estimator {
    mimosm_pool pool;
    mimosm_estimate_fn *estimate;
    mimosm_tracker tracker;
    mimosm_kept kept;
    uint16_t diagonal[MIMOSM_MAX_ANTENNAS][2];
    void *work[2]; /* lanes: one matrix each */
    float *packed; /* a tile's output, padded */
};
