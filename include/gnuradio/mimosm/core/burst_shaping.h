/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The last steps before a radio, and the first after the detector on one carrier. */
#pragma once

#include <gnuradio/mimosm/core/burst_format.h>

MIMOSM_BEGIN_C

/* Root-raised-cosine pulses for a single-carrier format, in both directions. */
typedef struct mimosm_pulse_filter mimosm_pulse_filter;

MIMOSM_API mimosm_pulse_filter *mimosm_pulse_filter_create(const mimosm_burst_format *format,
                                                           int antennas, mimosm_error *error);

/* The grid's symbols to a burst's samples, at the same mean power. */
MIMOSM_API void mimosm_pulse_filter_shape(mimosm_pulse_filter *filter,
                                          const mimosm_complex *const *symbols,
                                          mimosm_complex *const *samples, size_t bursts);

/* The matched filter, sampled on time. Each antenna's timing, within half a symbol, and the clock's
 * drift come from the line at the symbol rate (Oerder and Meyr 1988). `clock_ppm` may be NULL. */
MIMOSM_API void mimosm_pulse_filter_sample(mimosm_pulse_filter *filter,
                                           const mimosm_complex *const *samples,
                                           mimosm_complex *const *symbols, float *clock_ppm,
                                           size_t bursts);

MIMOSM_API void mimosm_pulse_filter_destroy(mimosm_pulse_filter *filter);

typedef struct {
    int antennas;
    int length;        /* of a burst */
    double backoff_db; /* a power of 1 goes this far below full scale */
    int padding;       /* zeros after each burst; a quarter as many come before it */
} mimosm_burst_shaper_config;

/* Scales bursts, holds each sample's magnitude to 1, and adds silence. NaN becomes 0. */
typedef struct mimosm_burst_shaper mimosm_burst_shaper;

MIMOSM_API mimosm_burst_shaper *mimosm_burst_shaper_create(const mimosm_burst_shaper_config *config,
                                                           mimosm_error *error);
MIMOSM_API void mimosm_burst_shaper_process(mimosm_burst_shaper *shaper,
                                            const mimosm_complex *const *in,
                                            mimosm_complex *const *out, size_t bursts);
MIMOSM_API bool mimosm_burst_shaper_set_backoff(mimosm_burst_shaper *shaper, double backoff_db,
                                                mimosm_error *error);
MIMOSM_API void mimosm_burst_shaper_destroy(mimosm_burst_shaper *shaper);

MIMOSM_END_C
