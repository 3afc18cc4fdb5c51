/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A fading channel with noise. With the same seed it has the fading of mimosm_fading_source and
 * the noise of mimosm_apply_channel. */
#pragma once

#include <gnuradio/mimosm/core/fading_source.h>

MIMOSM_BEGIN_C

typedef struct {
    mimosm_fading_config fading;
    double noise_var; /* per receive antenna */
} mimosm_kronecker_channel_config;

typedef struct mimosm_kronecker_channel mimosm_kronecker_channel;

MIMOSM_API mimosm_kronecker_channel *
mimosm_kronecker_channel_create(const mimosm_kronecker_channel_config *config, mimosm_error *error);
/* The same, but csi lacks the phase ramp of the latency, as a demodulator's output can. */
MIMOSM_API mimosm_kronecker_channel *
mimosm_kronecker_channel_create_without_latency(const mimosm_kronecker_channel_config *config,
                                                mimosm_error *error);

/* `csi`, unless NULL, receives the matrices of each hold that begins within these samples. */
MIMOSM_API void mimosm_kronecker_channel_process(mimosm_kronecker_channel *channel,
                                                 const mimosm_complex *const *tx,
                                                 mimosm_complex *const *rx, mimosm_complex *csi,
                                                 size_t samples);

MIMOSM_API bool mimosm_kronecker_channel_set_noise_var(mimosm_kronecker_channel *channel,
                                                       double noise_var, mimosm_error *error);
/* From the next hold on, so that the matrices already given out stay true. */
MIMOSM_API bool mimosm_kronecker_channel_set_doppler(mimosm_kronecker_channel *channel,
                                                     double doppler, mimosm_error *error);
MIMOSM_API void mimosm_kronecker_channel_reset(mimosm_kronecker_channel *channel);
/* The same, with the random values of another seed. A channel with a hold of 0 stays. */
MIMOSM_API void mimosm_kronecker_channel_reseed(mimosm_kronecker_channel *channel, uint64_t seed);
MIMOSM_API void mimosm_kronecker_channel_destroy(mimosm_kronecker_channel *channel);

MIMOSM_END_C
