/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Estimates a burst's channel from its training, and follows the phase and the sampling clock
 * through the burst by its pilots. Each burst stands alone, and all its pilots serve each symbol.
 *
 * The estimate is smoothed across the band by LMMSE, with the likeliest of the format's profiles
 * for each link. The phase is a line plus a random walk, whose strength is fitted too. A burst
 * whose pilots hold NaN or infinity, or only zeros, gets a channel of 0. A subcarrier with a spur
 * takes its channel from its neighbours, and its pilots count less. */
#pragma once

#include <gnuradio/mimosm/core/burst_format.h>

MIMOSM_BEGIN_C

typedef enum {
    MIMOSM_PHASE_COMMON,      /* one oscillator at each end */
    MIMOSM_PHASE_INDEPENDENT, /* one for each transmit antenna */
    MIMOSM_PHASE_FIXED,       /* no tracking */
} mimosm_phase_model;

typedef struct {
    const mimosm_burst_format *format;
    int n_rx;
    mimosm_phase_model phase;
    bool track_clock; /* on one carrier, the symbol sampler does that */
} mimosm_phase_tracker_config;

/* All but rx may be NULL. */
typedef struct {
    mimosm_complex *const
        *rx;             /* every element, without the first antenna's phase and the clock's */
    mimosm_complex *csi; /* for every element */
    float *clock_ppm;    /* per burst: how much faster the transmitter's clock runs */
    float *offsets;      /* per burst: the frequency that was left, in cycles per sample */
} mimosm_tracked;

typedef struct mimosm_phase_tracker mimosm_phase_tracker;

MIMOSM_API mimosm_phase_tracker *
mimosm_phase_tracker_create(const mimosm_phase_tracker_config *config, mimosm_error *error);
/* From now on it estimates on whitened antennas, which rejects an interferer. The outputs stay
 * those of the antennas as they are. */
MIMOSM_API void mimosm_phase_tracker_use_whitening(mimosm_phase_tracker *tracker);
MIMOSM_API void mimosm_phase_tracker_process(mimosm_phase_tracker *tracker,
                                             const mimosm_complex *const *rx,
                                             const mimosm_tracked *output, size_t bursts);
MIMOSM_API void mimosm_phase_tracker_destroy(mimosm_phase_tracker *tracker);

MIMOSM_END_C
