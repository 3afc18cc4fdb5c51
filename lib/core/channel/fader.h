/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The gain of every path and link over time. An "item" is one hold.
 *
 * Block fading draws a Gaussian matrix per item and colours it with the correlations' roots.
 *
 * Jakes fading is a sum of sinusoids at the Gauss-Chebyshev frequencies, whose autocorrelation is
 * J0. Their amplitudes are such coloured Gaussian draws, so the gain is exactly Gaussian. A new
 * set fades in over each segment of 32 Doppler periods, so one run has the statistics of the
 * ensemble. The sum is evaluated only at six knots per piece (a quarter period), and interpolated
 * to within about 1e-5. Nothing is accumulated, so nothing drifts.
 *
 * The rays of a CDL channel take the place of both: a realisation for each item, or else one for
 * ever, whose sum gives the knots.
 *
 * Each further speed among the links has a fader of its own, and their gains add. */
#pragma once

#include "base/csi_input.h"
#include "base/dispatch.h"
#include "channel/rays.h"

#include <gnuradio/mimosm/core/fading_source.h>

enum {
    MIMOSM_TONES = 64,                    /* frequencies, each a cosine and sine */
    MIMOSM_AMPLITUDES = 2 * MIMOSM_TONES, /* per process and segment */
    MIMOSM_KNOTS = 6,
    MIMOSM_PIECES_PER_PERIOD = 4,
    MIMOSM_PIECES_PER_SEGMENT = 128,
};

typedef struct mimosm_fader {
    const mimosm_channel_stats *stats;
    double speed;                /* of its links, over the Doppler frequency */
    struct mimosm_fader *slower; /* a list */
    size_t n_tx, n_rx, links, n_paths;
    uint32_t hold;
    uint64_t seed;
    mimosm_complex *mean; /* line of sight, or NULL */
    mimosm_ray_draw draw; /* if the stats have rays */
    bool has_rays;        /* `draw` holds its realisation */
    void *ray_gains;      /* lanes across knots: [path][link] */

    bool moves;         /* else block fading */
    double step;        /* pieces per item */
    uint64_t base_item; /* where the Doppler last changed */
    double base_time;   /* that item's time, in pieces */

    float *tones;                   /* in turns per piece */
    float knot_times[MIMOSM_KNOTS]; /* within a piece, 0..1 */
    void *amplitudes[2];            /* by segment parity: [process][amplitude] */
    uint64_t segments[2];           /* the segments those hold */
    mimosm_complex *knots;          /* [process][knot], in Newton's form */
    uint64_t piece;                 /* the piece those belong to */

    void *gains;              /* lanes: [path][link] */
    void *work[2];            /* lanes: one matrix each */
    size_t subcarriers;       /* matrices reported per item */
    size_t padded;            /* the same, in whole batches */
    mimosm_complex *steering; /* [path][padded]; NULL if flat */
} mimosm_fader;

bool mimosm_fader_init(mimosm_fader *fader, mimosm_pool *pool, const mimosm_fading_config *config,
                       bool remove_latency, mimosm_error *error);
/* Checks a Doppler frequency and allocates what it needs. */
bool mimosm_fader_prepare(mimosm_fader *fader, mimosm_pool *pool, double doppler,
                          mimosm_error *error);
/* Uses a prepared Doppler frequency from `item` on. */
void mimosm_fader_set_doppler(mimosm_fader *fader, double doppler, uint64_t item);
void mimosm_fader_reset(mimosm_fader *fader);
/* It needs a reset after this. A channel that holds for ever keeps its seed. */
void mimosm_fader_set_seed(mimosm_fader *fader, uint64_t seed);

typedef void mimosm_fade_fn(mimosm_fader *fader, uint64_t first_item, mimosm_complex *csi,
                            size_t items);
DECLARE_KERNEL(mimosm_fade_fn, mimosm_fade);
