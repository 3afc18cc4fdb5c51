/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The clusters of a CDL profile, before any antenna sees them. */
#pragma once

#include "channel/channel_stats_private.h"

#include <gnuradio/mimosm/core/cdl.h>

enum { MIMOSM_MAX_CLUSTERS = 24, MIMOSM_RAYS = 20 /* of each cluster */ };

typedef struct {
    const char *name;
    mimosm_paths paths; /* with the delays in delay spreads */
    double leakage;     /* cross-polar over co-polar power */
    double angles[MIMOSM_CDL_ANGLES][MIMOSM_MAX_CLUSTERS][MIMOSM_RAYS]; /* degrees */
    double los_angles[MIMOSM_CDL_ANGLES];
    mimosm_angle_spread spreads[MIMOSM_CDL_ANGLES];
} mimosm_clusters;

/* Reads the profile's table, and scales it to the config's K factor and angles. */
bool mimosm_clusters_init(mimosm_clusters *clusters, const mimosm_cdl_config *config,
                          mimosm_error *error);
