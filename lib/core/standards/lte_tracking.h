/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows a cell's timing, clock and frequency offset on the pilots of each frame's subframe 0. */
#pragma once

#include "standards/lte_frame.h"

#include <gnuradio/mimosm/core/pilot_grid.h>

enum {
    LTE_PILOT_SYMBOLS = 4, /* of ports 0 and 1; the second slot repeats the tones of the first */
    LTE_PILOT_TONES = LTE_TONES / 6,
    LTE_PORT_PILOTS = LTE_PILOT_SYMBOLS * LTE_PILOT_TONES,
    LTE_TAPS = 13, /* a sample apart, around the timing */
};

typedef struct {
    size_t n_rx;
    uint32_t elements[2][LTE_PORT_PILOTS];
    mimosm_complex conjugates[2][LTE_PORT_PILOTS];
    mimosm_complex steering[LTE_TAPS][LTE_TONES];
    /* The errors of two Kalman filters: of the start, of the period, their covariance, and of the
     * offset. */
    double start_var, period_var, covariance, offset_var;
} lte_tracking;

/* `pilots` is the cell's subframe for four ports. */
void mimosm_lte_tracking_init(lte_tracking *tracking, const mimosm_pilot_grid *pilots, size_t n_rx);
/* For timing and offset that come from the search. */
void mimosm_lte_tracking_restart(lte_tracking *tracking);

/* Each antenna's channel at the pilots of the first one or two ports, [port][symbol][tone]. */
void mimosm_lte_sound(const lte_tracking *tracking, const lte_rows *grid, size_t ports,
                      const lte_rows *soundings);

/* Corrects `sync` by soundings in white noise. Returns false, and changes nothing, if they do not
 * show the cell. With `doubtful`, the offset may be wrong by up to 2 kHz. */
bool mimosm_lte_tracking_update(lte_tracking *tracking, const lte_rows *soundings, size_t ports,
                                bool doubtful, lte_sync *sync);
/* Moves on to the next frame. */
void mimosm_lte_tracking_advance(lte_tracking *tracking, lte_sync *sync);
