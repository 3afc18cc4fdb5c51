/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One precoded stream under a neighbour cell whose pilots fall on our data. Cheng 2016,
 * section 5.1.
 *
 * Each resource block, `width` subcarriers of a frame, has one channel, which it finds by least
 * squares. The neighbour's pilots are not precoded, so the covariance that our pilots show is wrong
 * for the elements under them. The methods after the first two treat those apart. A block with NaN,
 * infinity or only silence on its pilots is erased: its symbols are 0, and its variances infinite.
 */
#pragma once

#include <gnuradio/mimosm/core/irc.h>

MIMOSM_BEGIN_C

typedef enum {
    MIMOSM_RB_MRC,     /* ignores the interference */
    MIMOSM_RB_IRC,     /* one covariance for all elements */
    MIMOSM_RB_IRC_DL,  /* a loaded covariance of the samples under each antenna's pilots */
    MIMOSM_RB_LS_C,    /* cancels the pilots, with their channel by least squares */
    MIMOSM_RB_LMMSE_C, /* the same by LMMSE */
} mimosm_rb_method;

typedef struct {
    /* Of one size, with up to 4 antennas each, which take turns. All blocks have pilots in the same
     * places. */
    const mimosm_pilot_grid *grid, *neighbour;
    int n_rx; /* 2..16 */
    mimosm_rb_method method;
    double noise_var;      /* for the cancellers */
    double interferer_var; /* for LMMSE-C: the neighbour's power per link */
    int width;             /* it divides the subcarriers */
} mimosm_rb_config;

typedef struct mimosm_rb_receiver mimosm_rb_receiver;

MIMOSM_API mimosm_rb_receiver *mimosm_rb_receiver_create(const mimosm_rb_config *config,
                                                         mimosm_error *error);
/* `precoders` has the data's n_tx weights for each frame. `variances` may be NULL. */
MIMOSM_API void mimosm_rb_receiver_process(mimosm_rb_receiver *receiver,
                                           const mimosm_complex *const *rx,
                                           const mimosm_complex *precoders, mimosm_complex *symbols,
                                           float *variances, size_t frames);
MIMOSM_API bool mimosm_rb_receiver_set_powers(mimosm_rb_receiver *receiver, double noise_var,
                                              double interferer_var, mimosm_error *error);
MIMOSM_API void mimosm_rb_receiver_destroy(mimosm_rb_receiver *receiver);

MIMOSM_END_C
