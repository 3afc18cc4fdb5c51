/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tomlinson-Harashima precoding for users with one antenna each. Fu 2009, chapter 4.
 *
 * A frame has `subcarriers` elements per symbol. It starts with `pilots` symbols for each user in
 * turn, sent on that user's beam with the power 1, and goes on with `block` data symbols. A user
 * learns its gain from its own pilots, and so needs neither the order nor the transmitter's H. */
#pragma once

#include <gnuradio/mimosm/core/thp.h>

MIMOSM_BEGIN_C

typedef struct {
    int users;              /* 1..16 */
    const char *modulation; /* as in mimosm_thp_config */
    int block;              /* 1..65536 */
    int pilots;             /* 1..256 */
    int subcarriers;        /* 1..65536; a frame has up to 2^22 elements */
} mimosm_downlink_frame;

typedef struct mimosm_thp_downlink mimosm_thp_downlink;

/* `n_tx` is from `users` to 64. */
MIMOSM_API mimosm_thp_downlink *mimosm_thp_downlink_create(const mimosm_downlink_frame *frame,
                                                           int n_tx, mimosm_ordering ordering,
                                                           mimosm_error *error);
/* Per symbol and user. */
MIMOSM_API int mimosm_thp_downlink_bits(const mimosm_thp_downlink *precoder);
/* `bits` has an array per user. `csi` has H[user][tx] for each subcarrier of each frame. */
MIMOSM_API void mimosm_thp_downlink_process(mimosm_thp_downlink *precoder,
                                            const uint8_t *const *bits, const mimosm_complex *csi,
                                            mimosm_complex *const *tx, size_t frames);
MIMOSM_API void mimosm_thp_downlink_destroy(mimosm_thp_downlink *precoder);

typedef struct {
    mimosm_downlink_frame frame;
    int user;         /* from 0 */
    double noise_var; /* for soft bits and sweeps */
    int sweeps;       /* of the thesis's iterative equaliser; 0 is its limit, which is best */
    mimosm_decisions output;
} mimosm_thp_user_config;

typedef struct mimosm_thp_user mimosm_thp_user;

MIMOSM_API mimosm_thp_user *mimosm_thp_user_create(const mimosm_thp_user_config *config,
                                                   mimosm_error *error);
MIMOSM_API int mimosm_thp_user_bits(const mimosm_thp_user *receiver);
MIMOSM_API void mimosm_thp_user_process(mimosm_thp_user *receiver, const mimosm_complex *rx,
                                        void *output, size_t frames);
MIMOSM_API bool mimosm_thp_user_set_noise_var(mimosm_thp_user *receiver, double noise_var,
                                              mimosm_error *error);
MIMOSM_API void mimosm_thp_user_destroy(mimosm_thp_user *receiver);

MIMOSM_END_C
