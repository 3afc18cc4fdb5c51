/* SPDX-License-Identifier: GPL-3.0-or-later */
/* LTE's broadcast channel: the master information block (MIB), and the bits that carry it in one
 * frame. TS 36.212, section 5.3.1, and TS 36.211, section 6.6. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_LTE_CELLS = 504,
    MIMOSM_LTE_BCH_BITS = 480, /* in a frame with the normal prefix */
    MIMOSM_LTE_FRAME_NUMBERS = 1024,
};

typedef struct {
    uint32_t payload;      /* the 24 bits, with the first one highest */
    int ports;             /* 1, 2 or 4, from the mask on the CRC */
    int frame_number;      /* 0..1023; the scrambling gives its last two bits */
    int resource_blocks;   /* 6, 15, 25, 50, 75 or 100 */
    bool phich_extended;   /* the duration of the acknowledgement channel */
    double phich_resource; /* 1/6, 1/2, 1 or 2 */
} mimosm_lte_mib;

typedef struct mimosm_lte_bch mimosm_lte_bch;

MIMOSM_API mimosm_lte_bch *mimosm_lte_bch_create(int cell, mimosm_error *error);

/* Reads the payload, the ports and the last two bits of the frame number. Writes a bit per byte. */
MIMOSM_API void mimosm_lte_bch_encode(const mimosm_lte_bch *bch, const mimosm_lte_mib *mib,
                                      uint8_t *bits);

/* Takes one frame's soft bits, ln P(1)/P(0) at any scale. Returns false unless they give a MIB with
 * the CRC of that many ports and with a bandwidth that exists. Noise passes about once in 20,000
 * calls, so a receiver should compare successive MIBs. */
MIMOSM_API bool mimosm_lte_bch_decode(mimosm_lte_bch *bch, const float *soft, int ports,
                                      mimosm_lte_mib *mib);

MIMOSM_API void mimosm_lte_bch_destroy(mimosm_lte_bch *bch);

MIMOSM_END_C
