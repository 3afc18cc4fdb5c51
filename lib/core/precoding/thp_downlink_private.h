/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes run across subcarriers, or with one subcarrier across symbols. */
#pragma once

#include "base/dispatch.h"
#include "precoding/thp_design.h"
#include "precoding/thp_qam.h"

#include <gnuradio/mimosm/core/thp_downlink.h>

typedef struct {
    mimosm_thp_qam qam;
    size_t users, block, pilots, subcarriers;
    size_t lead, data; /* elements of pilots, and of data */
    float gain;
} mimosm_downlink_layout;

typedef void mimosm_downlink_fn(const mimosm_thp_downlink *precoder, const uint8_t *const *bits,
                                const mimosm_complex *csi, mimosm_complex *const *tx,
                                size_t frames);
DECLARE_KERNEL(mimosm_downlink_fn, mimosm_precode_downlink);

typedef void mimosm_user_fn(const mimosm_thp_user *receiver, const mimosm_complex *rx, void *output,
                            size_t frames);
DECLARE_KERNEL(mimosm_user_fn, mimosm_receive_downlink);

struct mimosm_thp_downlink {
    mimosm_pool pool;
    mimosm_downlink_fn *precode;
    mimosm_downlink_layout layout;
    mimosm_thp_design design; /* of Hᴴ */
};

struct mimosm_thp_user {
    mimosm_pool pool;
    mimosm_user_fn *receive;
    mimosm_downlink_layout layout;
    size_t user;
    int sweeps;
    float noise_var;
    mimosm_decisions decisions;
    mimosm_bit_output out;
};
