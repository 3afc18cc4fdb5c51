/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The scatter of a CDL channel, as sums of rays.
 *
 * At each end a ray has one of its cluster's 20 azimuths and one of its 20 zeniths. The panel's
 * response to all 400 pairs is in a table, so a realisation only picks from it and draws phases. */
#pragma once

#include "channel/clusters.h"
#include "channel/panel_private.h"

enum { MIMOSM_RAY_PAIRS = MIMOSM_RAYS * MIMOSM_RAYS };

typedef struct {
    mimosm_array array;
    size_t link_step; /* between its elements in H */
    /* [cluster][azimuth][zenith]: a mimosm_incidence in float. */
    float (*incidences)[4];
} mimosm_ray_end;

typedef struct mimosm_rays {
    size_t n_clusters;
    size_t n_paths; /* as many, or 1 if the channel is flat */
    mimosm_ray_end base, terminal;
    double travel[3];                      /* the terminal's direction */
    float *shifts;                         /* as the terminal's incidences; over `doppler` */
    float amplitudes[MIMOSM_MAX_CLUSTERS]; /* of one ray */
    float cross_polar;                     /* amplitude, over the co-polar one */
} mimosm_rays;

/* One realisation, and the room to draw it. */
typedef struct {
    const mimosm_rays *rays;
    void *factors;            /* lanes: those of the rays' matrices */
    void *phasors;            /* lanes: one for each ray of a path */
    size_t padded;            /* rays, with the clusters in whole batches */
    float *shifts;            /* [cluster][ray], over `doppler` */
    mimosm_complex *matrices; /* [link][padded] */
} mimosm_ray_draw;

/* Allocates enough for block fading, and then for a terminal that moves. The caller checks the
 * pool. */
void mimosm_ray_draw_init(mimosm_ray_draw *draw, mimosm_pool *pool, const mimosm_rays *rays);
void mimosm_ray_draw_prepare(mimosm_ray_draw *draw, mimosm_pool *pool);
