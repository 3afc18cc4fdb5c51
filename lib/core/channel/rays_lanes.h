/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the kernels of the fader and of the grid call. `gains` is [path][link]. */
#pragma once

#include "base/lanes.h"
#include "channel/rays.h"

/* The gains at the time 0 of the realisations `first + offsets`. */
void KERNEL(mimosm_rays_at_start)(const mimosm_ray_draw *draw, uint64_t seed, uint64_t first,
                                  vu offsets, vc *gains);

/* Fills the shifts and matrices of a prepared draw. */
void KERNEL(mimosm_rays_draw)(const mimosm_ray_draw *draw, uint64_t seed, uint64_t realisation);

/* The gains of that realisation at each lane's time, in Doppler periods. */
void KERNEL(mimosm_rays_at)(const mimosm_ray_draw *draw, const vd *periods, vc *gains);
