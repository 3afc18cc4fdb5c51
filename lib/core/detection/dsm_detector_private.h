/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "detection/bit_output.h"
#include "detection/slicer.h"
#include "modulation/dsm_code.h"

/* One frame, at sample `first`. */
typedef void mimosm_dsm_fn(const mimosm_dsm_detector *detector, const mimosm_complex *const *rx,
                           size_t first, uint8_t *bits);
DECLARE_KERNEL(mimosm_dsm_fn, mimosm_detect_dsm);

struct mimosm_dsm_detector {
    mimosm_pool pool;
    mimosm_dsm_fn *detect;
    mimosm_dsm_code code;
    size_t n_rx;
    const mimosm_slicer *slicers[MIMOSM_MAX_DSM_ANTENNAS]; /* by slot */
    mimosm_bit_output out;
};
