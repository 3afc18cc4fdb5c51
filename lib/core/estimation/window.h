/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Picks the pilots that serve a place in the frame.
 *
 * Each transmit antenna takes its nearest subcarriers with pilots, and on each of them its nearest
 * pilots in time. A pilot that n antennas share counts as 1/n for each. The choice uses the grid
 * alone, so all channel models are compared on the same pilots. */
#pragma once

#include "frame/pilot_grid_private.h"

/* A point of the frame, which may lie between elements. */
typedef struct {
    double symbol, subcarrier;
} mimosm_centre;

/* The earlier and the later frames that are there. */
typedef struct {
    size_t past, future;
} mimosm_reach;

typedef struct {
    const mimosm_pilot_grid *grid;
    double quota;      /* per antenna; infinite takes all */
    uint32_t *starts;  /* of each [antenna][subcarrier] in `lists` */
    uint32_t *lists;   /* pilot numbers, in time order */
    uint32_t *sharers; /* antennas on each pilot */
    size_t columns[MIMOSM_MAX_ANTENNAS];

    /* A source is (frame + span/2)·n_pilots + pilot, with the current frame as 0. */
    uint32_t *sources;
    size_t count;
    bool *taken;
    mimosm_centre extent; /* the least that a quota has allowed */
} mimosm_window;

bool mimosm_window_init(mimosm_window *window, mimosm_pool *pool, const mimosm_pilot_grid *grid,
                        double quota, mimosm_error *error);
void mimosm_window_clear(mimosm_window *window);
/* Adds the pilots around `centre`. The sources stay sorted. */
void mimosm_window_add(mimosm_window *window, mimosm_centre centre, mimosm_reach reach);
