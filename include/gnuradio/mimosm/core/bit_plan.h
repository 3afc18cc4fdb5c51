/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

/* Rate matching, interleaving and scrambling in one table. */
typedef struct {
    int coded, sent;  /* bits from the code, and on the air; those to spare are repetitions */
    const char *kept; /* a pattern of '1' and '0' that punctures the code, such as "1110" */
} mimosm_bit_plan_config;

typedef struct mimosm_bit_plan mimosm_bit_plan;

MIMOSM_API mimosm_bit_plan *mimosm_bit_plan_create(const mimosm_bit_plan_config *config,
                                                   mimosm_error *error);

/* `variant` picks the scrambling, so that a packet which is sent again looks different. */
MIMOSM_API void mimosm_bit_plan_spread(const mimosm_bit_plan *plan, const uint8_t *coded,
                                       uint8_t variant, uint8_t *sent);
/* Soft bits to the bytes of gr-fec's decoders: 128 and above is a 1. They are scaled down if they
 * are large, so any scale from that of true soft bits up will do. */
MIMOSM_API void mimosm_bit_plan_gather(mimosm_bit_plan *plan, const float *soft, uint8_t variant,
                                       uint8_t *coded);
/* The same, to the levels that convolutional.h takes with `like_gr_fec`. */
MIMOSM_API void mimosm_bit_plan_levels(mimosm_bit_plan *plan, const float *soft, uint8_t variant,
                                       int8_t *levels);
MIMOSM_API void mimosm_bit_plan_destroy(mimosm_bit_plan *plan);

MIMOSM_END_C
