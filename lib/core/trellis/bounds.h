/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "trellis/trellis_code_private.h"

#include <gnuradio/mimosm/core/trellis_design.h>

/* Li 2006, section 5.4: a step with the squared distances d gives receive antenna r the SNR
 * Σ gains[r][a]·d[a]. */
typedef struct {
    size_t n_tx, n_rx;
    double gains[MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_TRELLIS_ANTENNAS];
} mimosm_step_snr;

/* `shares` is each antenna's mean power, or NULL for equal ones. */
bool mimosm_step_snr_init(mimosm_step_snr *snr, const mimosm_link_quality *links,
                          const double *shares, mimosm_error *error);

/* Π 1/(1 + SNR·stretch) over the receive antennas. Craig's integral has stretch = 1/sin²θ. */
double mimosm_step_factor(const mimosm_step_snr *snr, const double *distances, double stretch);
