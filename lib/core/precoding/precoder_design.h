/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "precoding/thp_design.h"

#include <gnuradio/mimosm/core/linear_precoding.h>

typedef void mimosm_design_fn(const mimosm_precoder_design *design, const mimosm_complex *csi,
                              mimosm_complex *precoders, size_t count);
DECLARE_KERNEL(mimosm_design_fn, mimosm_design_inverse);
DECLARE_KERNEL(mimosm_design_fn, mimosm_design_singular);
DECLARE_KERNEL(mimosm_design_fn, mimosm_design_from_mean);

/* Given the old H, the present one has the mean H̄ = H·forecast, and rows of covariance C. */
typedef struct {
    mimosm_mean_rule rule;
    float snr;                          /* ξ */
    mimosm_complex *forecast;           /* transposed */
    mimosm_complex *spread;             /* C */
    mimosm_complex *fallback;           /* the covariance precoder E */
    mimosm_complex *weighted;           /* E·(I + ξ·EᴴCE)^−½ */
    float fallback_log, fallback_power; /* n_rx·ln det of that bracket, and E‖HE‖² */
} mimosm_mean_design;

struct mimosm_precoder_design {
    mimosm_pool pool;
    mimosm_design_fn *run;
    size_t n_tx, n_rx, streams;
    mimosm_thp_design factors; /* of Hᴴ, for ZF and MMSE */
    mimosm_mean_design mean;
    void *work[2]; /* lanes: H each */
    void *vectors; /* lanes: V */
    void *result;  /* lanes: W */
};
