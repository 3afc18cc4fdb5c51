/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One cell, from frame to frame: it tracks, decodes, and reports the MIBs that agree. */
#pragma once

#include "standards/lte_antennas.h"
#include "standards/lte_pbch.h"
#include "standards/lte_span.h"
#include "standards/lte_tracking.h"

enum { LTE_DOUBT_FRAMES = 8 }; /* without a MIB, after which its offset and ports are in doubt */

typedef struct {
    mimosm_pool pool;
    const lte_front *front;
    const mimosm_lte_mib_receiver_config *config;
    mimosm_lte_cell *record;
    lte_sync sync; /* of the frame that is due */
    mimosm_pilot_grid *pilots;
    lte_tracking tracking;
    mimosm_lte_bch *bch;
    lte_pbch *pbch; /* NULL until its pilots have been heard, since it is costly to build */
    lte_whitening whitening;
    lte_rows grid, scratch;
    double power, snr_db; /* of its pilots; the first is without the noise */

    bool locked;                 /* a MIB has vouched for the offset */
    bool heard, decoded;         /* in the frame that is due */
    unsigned unheard, undecoded; /* frames in a row */
    mimosm_lte_mib mib;          /* once decoded */
    bool waits;                  /* for a MIB that agrees with `waiting` */
    mimosm_lte_report waiting;
    mimosm_complex *channel, *waiting_channel;
} lte_follower;

/* All that it is given but `sync` must last. It counts into `record`. */
lte_follower *mimosm_lte_follower_create(const lte_front *front,
                                         const mimosm_lte_mib_receiver_config *config,
                                         const lte_sync *sync, mimosm_lte_cell *record,
                                         mimosm_error *error);
/* Starts again from what the search has found. */
void mimosm_lte_follower_restart(lte_follower *follower, const lte_sync *sync);

/* Tries to decode the frame that is due. It may try again once other cells have been subtracted. */
bool mimosm_lte_follower_try(lte_follower *follower, const lte_span *span, mimosm_error *error);
/* Takes its pilots and its broadcast channel out of the span, right after they were decoded. */
void mimosm_lte_follower_subtract(lte_follower *follower, const lte_span *span);
/* Counts the frame, and moves on to the next. */
void mimosm_lte_follower_advance(lte_follower *follower);

void mimosm_lte_follower_destroy(lte_follower *follower);
