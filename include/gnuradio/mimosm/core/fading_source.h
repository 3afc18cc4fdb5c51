/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Draws channel matrices with the statistics of a mimosm_channel_stats.
 *
 * The channel is constant for `hold` samples. Each such hold gives one matrix H[rx][tx], which
 * for a multipath channel is the response at 0 Hz; or, on an OFDM grid, one per subcarrier. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>

MIMOSM_BEGIN_C

typedef struct {
    const mimosm_channel_stats *stats;
    int64_t hold; /* samples per draw; 0 is for ever */
    uint64_t seed;
    int fft_size;           /* 1..65536, or 0 for no grid */
    const int *subcarriers; /* FFT bins, which may be negative */
    size_t n_subcarriers;   /* 0 is all, in FFT order */
} mimosm_fading_config;

typedef struct mimosm_fading_source mimosm_fading_source;

MIMOSM_API mimosm_fading_source *mimosm_fading_source_create(const mimosm_fading_config *config,
                                                             mimosm_error *error);
/* The same, but csi lacks the phase ramp of the latency, as a demodulator's output can. */
MIMOSM_API mimosm_fading_source *
mimosm_fading_source_create_without_latency(const mimosm_fading_config *config,
                                            mimosm_error *error);

/* Matrices per hold. */
MIMOSM_API size_t mimosm_fading_matrices(const mimosm_fading_config *config);

MIMOSM_API void mimosm_fading_source_process(mimosm_fading_source *source, mimosm_complex *csi,
                                             size_t holds);

/* From the next hold on. The channel does not jump, except to or from block fading. */
MIMOSM_API bool mimosm_fading_source_set_doppler(mimosm_fading_source *source, double doppler,
                                                 mimosm_error *error);
MIMOSM_API void mimosm_fading_source_reset(mimosm_fading_source *source);
/* The same, with the random values of another seed. A channel with a hold of 0 stays. */
MIMOSM_API void mimosm_fading_source_reseed(mimosm_fading_source *source, uint64_t seed);
MIMOSM_API void mimosm_fading_source_destroy(mimosm_fading_source *source);

MIMOSM_END_C
