/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The mean and the covariance of a CDL channel over all realisations, in closed form. Powers
 * include the gain of the elements. */
#pragma once

#include "channel/rays.h"

enum { MIMOSM_MAX_LINKS = MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_ANTENNAS };

/* The scatter at one end. */
typedef struct {
    double seen[MIMOSM_MAX_CLUSTERS][2]; /* an element's power along the zenith and the azimuth */
    double powers[MIMOSM_MAX_ANTENNAS];  /* with the mean 1 */
    mimosm_complex_double correlation[MIMOSM_MAX_LINKS];
} mimosm_end_moments;

typedef struct {
    mimosm_end_moments base, terminal;
    double powers[MIMOSM_MAX_CLUSTERS];          /* of each cluster, in the mean link */
    double scatter_power, los_power;             /* in the mean link */
    double link_powers[MIMOSM_MAX_LINKS];        /* products of the two ends' powers */
    mimosm_complex_double los[MIMOSM_MAX_LINKS]; /* at any scale */
    double los_doppler;                          /* over `doppler` */
} mimosm_ray_moments;

/* `moments` must be zeroed. */
void mimosm_find_ray_moments(const mimosm_rays *rays, const mimosm_clusters *clusters,
                             mimosm_ray_moments *moments);
