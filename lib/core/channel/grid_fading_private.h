/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A path's gain is a sum of tones at the Gauss-Chebyshev frequencies, with Gaussian amplitudes.
 * With enough tones for the length of a draw, its autocorrelation is J0 to within 1e-7.
 * A CDL channel has its rays instead of the tones. */
#pragma once

#include "base/dispatch.h"
#include "channel/rays.h"
#include "frame/pilot_grid_private.h"

#include <gnuradio/mimosm/core/grid_fading.h>

typedef void mimosm_grid_fade_fn(mimosm_grid_fading *fading, mimosm_complex *csi);
DECLARE_KERNEL(mimosm_grid_fade_fn, mimosm_grid_fade);

/* What depends on the Doppler frequency. */
typedef struct {
    mimosm_pool pool;
    size_t count, padded;
    double rate;                /* Doppler periods per symbol */
    double *rates;              /* cycles per symbol */
    double los_rate;            /* the same */
    mimosm_complex *amplitudes; /* [path][link][padded] */
    void *phasors;              /* lanes: one per tone */
} mimosm_tones;

struct mimosm_grid_fading {
    mimosm_pool pool;
    mimosm_grid_fade_fn *fade; /* one frame */
    mimosm_grid_fading_config config;
    size_t links, processes; /* the latter: paths × links */
    mimosm_tones tones;
    mimosm_ray_draw draw; /* if the stats have rays */
    uint64_t frame;       /* the next one */
    bool drawn;           /* its amplitudes are ready */
    double los_cycles;    /* phase at its first symbol */
    void *steering;       /* lanes across subcarriers: [vector][path] */
    void *work[2];        /* lanes: one matrix each */
    void *gains;          /* lanes across symbols: [path][link] */
    mimosm_complex *at;   /* one symbol's: [link][path] */
};
