/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws the channel of every element of a grid, for simulation in the frequency domain.
 *
 * Within a draw the channel has the Jakes correlation in time and the exact delays of its profile,
 * whatever the sample rate. Draws are independent, and so are their errors. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

typedef struct {
    const mimosm_pilot_grid *grid;
    const mimosm_channel_stats *stats;
    uint64_t seed;
    int frames; /* per draw, 1..4096 */
} mimosm_grid_fading_config;

typedef struct mimosm_grid_fading mimosm_grid_fading;

MIMOSM_API mimosm_grid_fading *mimosm_grid_fading_create(const mimosm_grid_fading_config *config,
                                                         mimosm_error *error);

/* Writes one matrix H[rx][tx] for each element of `frames` frames. */
MIMOSM_API void mimosm_grid_fading_process(mimosm_grid_fading *fading, mimosm_complex *csi,
                                           size_t frames);

/* From the next frame on. A draw of several frames jumps there. */
MIMOSM_API bool mimosm_grid_fading_set_doppler(mimosm_grid_fading *fading, double doppler,
                                               mimosm_error *error);
MIMOSM_API void mimosm_grid_fading_reset(mimosm_grid_fading *fading);
/* The same, with the random values of another seed. */
MIMOSM_API void mimosm_grid_fading_reseed(mimosm_grid_fading *fading, uint64_t seed);
MIMOSM_API void mimosm_grid_fading_destroy(mimosm_grid_fading *fading);

MIMOSM_END_C
