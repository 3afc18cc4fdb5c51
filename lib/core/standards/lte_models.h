/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The channel models among which LTE's estimators choose. */
#pragma once

#include "standards/lte_frame.h"

#include <gnuradio/mimosm/core/tracker.h>

/* Equal paths within ±reach samples of the cell's timing. */
typedef struct {
    double reach;
    double doppler;      /* Hz */
    double imbalance_db; /* of two ports: the first one's power over that of the second */
} lte_model;

mimosm_channel_stats *mimosm_lte_model_create(const lte_model *model, size_t n_tx, size_t n_rx,
                                              mimosm_error *error);

/* With LTE's spacing and symbol time, and the tones that lie around DC. */
mimosm_pilot_grid *mimosm_lte_grid_create(size_t n_tx, int symbols, int tones,
                                          const double complex *pilots, const uint8_t *data_mask,
                                          mimosm_error *error);
