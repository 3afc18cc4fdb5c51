/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The model is y = exp(j·2π·k·clock·(t − t0)/N)·Σ_a H[k][a]·exp(j·θ_a(t))·x_a, on bin k at time t.
 * Estimates of H and of the phases take turns. */
#pragma once

#include "base/dispatch.h"
#include "sync/burst_format_private.h"
#include "sync/phase_fit.h"
#include "sync/whitener.h"

#include <gnuradio/mimosm/core/estimator.h>
#include <gnuradio/mimosm/core/phase_tracker.h>

/* Writes one burst. `csi` may be NULL. */
typedef void mimosm_derotate_fn(const mimosm_phase_tracker *tracker,
                                const mimosm_complex *const *rx, mimosm_complex *const *out,
                                mimosm_complex *csi, size_t first);
DECLARE_KERNEL(mimosm_derotate_fn, mimosm_derotate);

/* Fills `pilots_heard` with the pilots from `from` to `to`, without the clock's phase. */
typedef void mimosm_take_pilots_fn(const mimosm_phase_tracker *tracker,
                                   const mimosm_complex *const *rx, size_t first, size_t from,
                                   size_t to);
DECLARE_KERNEL(mimosm_take_pilots_fn, mimosm_take_pilots);

struct mimosm_phase_tracker {
    mimosm_pool pool;
    mimosm_derotate_fn *derotate;
    mimosm_take_pilots_fn *take_pilots;
    const mimosm_burst_format *format;
    const mimosm_pilot_grid *grid;
    size_t n_rx, n_tx, oscillators;
    bool track_phase, track_clock, whiten;

    /* By pilot, padded to whole vectors. */
    size_t padded;
    uint32_t *elements, *columns;
    float *clock_slopes;          /* cycles for each unit of the clock's offset */
    mimosm_complex *sent;         /* [pilot][n_tx] */
    mimosm_complex *pilots_heard; /* [n_rx][pilot] */
    size_t *starts;               /* each symbol's first pilot */
    float *bins;                  /* in cycles per sample, padded */
    float *energies;              /* of the training: [subcarrier][n_tx] */
    double origin;                /* t0, the middle of the training */

    mimosm_pilot_grid *band; /* one pilot on each subcarrier */
    mimosm_estimator *smoother;
    mimosm_complex *raw, *copy, *smoothed; /* one link's */

    mimosm_whitener whitener;
    mimosm_complex *residuals; /* [n_rx][pilot], of the training */

    mimosm_complex *least_squares; /* as h */
    float *unexplained;            /* the energy that this leaves: [n_rx][subcarrier] */
    float *misfits;                /* the power that h leaves on one antenna's subcarriers */
    float *trust;                  /* [n_rx][subcarrier]: 1, or with a spur the noise's share */

    mimosm_complex *h;                  /* [subcarrier][n_rx][n_tx] */
    float weights[MIMOSM_MAX_ANTENNAS]; /* 1 over each antenna's noise */
    double clock, certainty;            /* the latter is 1 over its variance */
    double distortion;                  /* of the transmitters, as a power ratio */
    mimosm_phase_fit fits[MIMOSM_MAX_BURST_ANTENNAS];
    double *phases;          /* one oscillator's, by symbol */
    mimosm_complex *phasors; /* [symbol][n_tx] */
};

/* These skip the test for NaN that C's own product has. */
static inline mimosm_complex mimosm_times(mimosm_complex a, mimosm_complex b)
{
    return __builtin_complex(crealf(a) * crealf(b) - cimagf(a) * cimagf(b),
                             crealf(a) * cimagf(b) + cimagf(a) * crealf(b));
}

static inline float mimosm_norm(mimosm_complex a)
{
    return crealf(a) * crealf(a) + cimagf(a) * cimagf(a);
}

/* Fills h, weights and trust from the training in `pilots_heard`. With `learn`, it first finds the
 * whitening, and applies it to that training. False if the training is silent or not finite. */
bool mimosm_estimate_from_training(mimosm_phase_tracker *tracker, bool learn);
