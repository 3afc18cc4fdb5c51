/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"

#include <gnuradio/mimosm/core/irc_bounds.h>

/* The law of y for one pair of points: CN(mean, s·I). */
typedef struct {
    mimosm_complex mean[MIMOSM_MAX_IRC_ANTENNAS];
    float inverse, log_scale; /* 1/s and n_rx·ln s */
} mimosm_hypothesis;

typedef void mimosm_genie_fn(const mimosm_genie_block *block, const mimosm_hypothesis *pairs,
                             const mimosm_complex *rx, size_t count, uint16_t *labels);
DECLARE_KERNEL(mimosm_genie_fn, mimosm_genie_decide);
