/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/csi_input.h"
#include "trellis/viterbi.h"

#include <gnuradio/mimosm/core/sttc.h>

typedef struct {
    const mimosm_complex *const *rx;
    const mimosm_complex *csi;
    const float *variances; /* NULL unless weighted */
} mimosm_decoder_input;

typedef void mimosm_sttc_decode_fn(mimosm_sttc_decoder *decoder, const mimosm_decoder_input *input,
                                   uint8_t *bits, size_t packets);
DECLARE_KERNEL(mimosm_sttc_decode_fn, mimosm_sttc_decode);

struct mimosm_sttc_decoder {
    mimosm_pool pool;
    mimosm_sttc_decode_fn *decode;
    mimosm_viterbi viterbi;
    mimosm_csi_input csi;
    size_t n_rx;
    bool weighted;
    float noise_var;
    size_t chunk;    /* steps that are moved into lanes at once */
    void *samples;   /* lanes: [n_rx][use of the chunk] */
    void *matrices;  /* lanes: [use][n_rx][n_tx] */
    void *variances; /* the same */
};
