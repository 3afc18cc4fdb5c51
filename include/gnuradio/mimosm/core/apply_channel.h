/* SPDX-License-Identifier: GPL-3.0-or-later */
/* y = Hx + n for matrices that the caller supplies. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

typedef struct {
    int n_tx, n_rx;   /* 1..64 */
    double noise_var; /* per receive antenna */
    int64_t hold;     /* samples per matrix; 0 is for ever */
    uint64_t seed;    /* of the noise */
} mimosm_apply_channel_config;

typedef struct mimosm_apply_channel mimosm_apply_channel;

MIMOSM_API mimosm_apply_channel *
mimosm_apply_channel_create(const mimosm_apply_channel_config *config, mimosm_error *error);

/* `csi` has one matrix H[rx][tx] for each hold that begins within these samples. */
MIMOSM_API void mimosm_apply_channel_process(mimosm_apply_channel *channel,
                                             const mimosm_complex *const *tx,
                                             const mimosm_complex *csi, mimosm_complex *const *rx,
                                             size_t samples);

MIMOSM_API bool mimosm_apply_channel_set_noise_var(mimosm_apply_channel *channel, double noise_var,
                                                   mimosm_error *error);
MIMOSM_API void mimosm_apply_channel_reset(mimosm_apply_channel *channel);
/* The same, with the random values of another seed. */
MIMOSM_API void mimosm_apply_channel_reseed(mimosm_apply_channel *channel, uint64_t seed);
MIMOSM_API void mimosm_apply_channel_destroy(mimosm_apply_channel *channel);

MIMOSM_END_C
