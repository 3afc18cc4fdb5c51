/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cuts OFDM bursts of any length out of a recording, once a burst detector has found their starts.
 * A recording has the samples after a burst too, so its DC and its end can be measured. */
#pragma once

#include <gnuradio/mimosm/core/burst_detector.h>

MIMOSM_BEGIN_C

typedef struct mimosm_burst_cutter mimosm_burst_cutter;

/* The format's own number of data symbols plays no part. */
MIMOSM_API mimosm_burst_cutter *mimosm_burst_cutter_create(const mimosm_burst_format *format,
                                                           int n_rx, mimosm_error *error);

/* Writes `length` samples from burst->first on: without each antenna's DC, then without the
 * frequency offset, and with a power of 1 in the training. The burst's places count within `rx`.
 * All its `samples` go into the DC estimate, so give some thousands on either side. NaN and
 * infinity count as 0. False if the burst does not lie within them. */
MIMOSM_API bool mimosm_burst_cutter_cut(const mimosm_burst_cutter *cutter,
                                        const mimosm_complex *const *rx, size_t samples,
                                        const mimosm_burst *burst, mimosm_complex *const *out,
                                        size_t length, mimosm_error *error);

/* The data symbols up to where the burst's own power falls, in `length` samples that were cut for
 * it. What follows does not count, however strong. At least 1. */
MIMOSM_API size_t mimosm_burst_cutter_symbols(const mimosm_burst_cutter *cutter,
                                              const mimosm_complex *const *cut, size_t length,
                                              const mimosm_burst *burst);

MIMOSM_API void mimosm_burst_cutter_destroy(mimosm_burst_cutter *cutter);

MIMOSM_END_C
