/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "precoding/thp_qam.h"

#include <gnuradio/mimosm/core/thp_isi.h>

typedef void mimosm_isi_encode_fn(mimosm_thp_isi *link, const uint8_t *bits, mimosm_complex *tx,
                                  size_t symbols);
DECLARE_KERNEL(mimosm_isi_encode_fn, mimosm_encode_isi);
typedef void mimosm_isi_decode_fn(const mimosm_thp_isi *link, const mimosm_complex *rx,
                                  void *output, size_t symbols);
DECLARE_KERNEL(mimosm_isi_decode_fn, mimosm_decode_isi);

struct mimosm_thp_isi {
    mimosm_pool pool;
    mimosm_isi_encode_fn *encode;
    mimosm_isi_decode_fn *decode;
    mimosm_thp_qam qam;
    mimosm_decisions decisions;
    mimosm_bit_output out;
    float gain;
    mimosm_complex arrival; /* gain·h_0 */
    size_t vectors;
    void *filter;  /* h_i/h_0 from i = 1, lanes across taps */
    void *pending; /* lanes: the interference on the coming symbols, and one vector of zeros */
};
