/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "estimation/noise_profile.h"
#include "estimation/targets.h"

#include <gnuradio/mimosm/core/noise_estimator.h>

typedef void mimosm_scale_to_noise_fn(mimosm_noise_estimator *estimator,
                                      const mimosm_complex *const *rx, const mimosm_complex *csi,
                                      const mimosm_scaled *output, size_t frame);
DECLARE_KERNEL(mimosm_scale_to_noise_fn, mimosm_scale_to_noise);

struct mimosm_noise_estimator {
    mimosm_pool pool;
    mimosm_scale_to_noise_fn *scale;
    const mimosm_pilot_grid *grid;
    size_t n_rx;
    bool unit_power, keep_pilots;
    mimosm_kept kept;
    uint32_t *elements;           /* of the pilots, padded */
    void *sent;                   /* lanes: [vector][n_tx] */
    void *h;                      /* lanes: one matrix */
    float *scales;                /* for the floats of as many matrices as there are lanes */
    mimosm_noise_profile profile; /* with a training; otherwise it has no grid */
    float *factors;               /* for one symbol: [n_rx][subcarrier], padded */
};
