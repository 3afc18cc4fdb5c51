/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows each receive antenna's gain and noise, where the pilots show that they are far from what
 * the statistics say.
 *
 * Fading alone must not set it off, so "far" is measured in the chance that the statistics give. On
 * input that fits them it looks at a frame now and then, and changes nothing. */
#pragma once

#include "frame/pilot_grid_private.h"

#include <gnuradio/mimosm/core/channel_stats.h>

/* What frames show of each antenna. */
typedef struct {
    double energy[MIMOSM_MAX_ANTENNAS]; /* per pilot */
    double quiet[MIMOSM_MAX_ANTENNAS];  /* per mode of the pilots that the channel leaves empty */
    double pilots, modes;               /* behind each; without modes, `quiet` means nothing */
} mimosm_pilot_powers;

typedef struct {
    const mimosm_pilot_grid *grid;
    size_t n_rx;
    double expected[MIMOSM_MAX_ANTENNAS]; /* a pilot's energy by the statistics, without noise */
    double tx_rank, rx_rank;              /* about so many antennas fade independently */
    const double *noise;                  /* each antenna's, as given; NULL if it is estimated */

    uint64_t due;     /* the next frame to look at */
    uint64_t surveys; /* frames looked at */
    int strikes;      /* of those, the latest ones in a row that were far off */
    int averaged;     /* frames in `mean` */
    mimosm_pilot_powers mean;

    /* While it is set, antenna r has gains[r] times the channel's power. Its samples over
     * √units[r] then have the noise that was given, or an equal one, over `common`. */
    bool adapted;
    double gains[MIMOSM_MAX_ANTENNAS], units[MIMOSM_MAX_ANTENNAS], common;
} mimosm_levels;

/* Takes the statistics. With several models, the powers are their mean. */
void mimosm_levels_expect(mimosm_levels *levels, const mimosm_pilot_grid *grid,
                          const mimosm_channel_stats *const *models, size_t count);
void mimosm_levels_reset(mimosm_levels *levels);

/* Fills `powers`, without modes, from frame number `frame`, which begins at sample `first`. Returns
 * false if its pilots are silent or not finite, and then the next frame is due. */
bool mimosm_levels_measure(mimosm_levels *levels, uint64_t frame, const mimosm_complex *const *rx,
                           size_t first, mimosm_pilot_powers *powers);
/* False if the empty modes, which cost more to measure, could change nothing. */
bool mimosm_levels_need_modes(const mimosm_levels *levels, const mimosm_pilot_powers *powers);
/* Takes what was measured, and sets `due`. Returns true if the levels have changed. */
bool mimosm_levels_update(mimosm_levels *levels, uint64_t frame, mimosm_pilot_powers *powers);

/* The amplitude of antenna r's channel in its scaled samples, over that of the statistics. */
double mimosm_levels_amplitude(const mimosm_levels *levels, size_t r);
/* `gains`, or NULL unless one of them is far from 1. */
const double *mimosm_levels_odd_gains(const mimosm_levels *levels);
