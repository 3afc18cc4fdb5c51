/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/csi_input.h"
#include "base/dispatch.h"
#include "precoding/thp_design.h"
#include "precoding/thp_qam.h"

/* What the two ends share. */
typedef struct {
    mimosm_thp_qam qam;
    mimosm_thp_design design;
    mimosm_csi_input csi;
    float gain;
    bool mmse;
} mimosm_thp_end;

typedef void mimosm_thp_encode_fn(const mimosm_thp_end *end, const uint8_t *bits,
                                  const mimosm_complex *csi, mimosm_complex *const *tx,
                                  size_t vectors);
DECLARE_KERNEL(mimosm_thp_encode_fn, mimosm_thp_encode);

typedef void mimosm_thp_decode_fn(const mimosm_thp_receiver *receiver,
                                  const mimosm_complex *const *rx, const mimosm_complex *csi,
                                  const mimosm_complex *known, void *output, size_t vectors);
DECLARE_KERNEL(mimosm_thp_decode_fn, mimosm_thp_decode);

struct mimosm_thp_precoder {
    mimosm_pool pool;
    mimosm_thp_encode_fn *encode;
    mimosm_thp_end end;
};

struct mimosm_thp_receiver {
    mimosm_pool pool;
    mimosm_thp_decode_fn *decode;
    mimosm_thp_end end;
    mimosm_decisions decisions;
    mimosm_bit_output out;
    bool cancels; /* V-BLAST */
    bool wrap_all, follows;
    mimosm_thp_design known_design;
    mimosm_csi_input known;
    void *mixing;  /* lanes: the transmitter's B times our B⁻¹ */
    void *margins; /* lanes: one per bit */
};
