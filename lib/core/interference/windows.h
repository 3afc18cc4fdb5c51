/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which pilots serve each data element, and the error that this causes. */
#pragma once

#include "frame/pilot_grid_private.h"

#include <gnuradio/mimosm/core/irc.h>

typedef struct {
    size_t length;
    uint32_t *starts; /* for each data element, its first pilot's rank; padded */
    double bias;      /* B: the squared error from the channel's change within the window */
} mimosm_irc_windows;

bool mimosm_check_irc_grid(const mimosm_pilot_grid *grid, int n_rx, mimosm_error *error);
bool mimosm_check_irc(const mimosm_irc_config *config, mimosm_error *error);

/* The pilot elements by rank, padded. NULL if memory runs out. */
uint32_t *mimosm_rank_pilots(mimosm_pool *pool, const mimosm_pilot_grid *grid);

/* The pool remembers if memory runs out. */
mimosm_irc_windows mimosm_place_windows(mimosm_pool *pool, const mimosm_irc_config *config,
                                        const uint32_t *ranked, size_t length, bool with_bias);

double mimosm_window_mse(const mimosm_irc_windows *windows, size_t n_rx, double noise_var,
                         double interferer_var, double power_var);
