/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The encoder of a trellis code, and its Viterbi decoder for a channel that is given.
 * Li 2006, sections 3.4 and 5.3. A packet has (packet + tail)·slots channel uses. */
#pragma once

#include <gnuradio/mimosm/core/trellis_code.h>

MIMOSM_BEGIN_C

typedef struct mimosm_sttc_encoder mimosm_sttc_encoder;

/* `packet` counts the steps without the tail. */
MIMOSM_API mimosm_sttc_encoder *mimosm_sttc_encoder_create(const mimosm_trellis_code *code,
                                                           int packet, mimosm_error *error);
MIMOSM_API void mimosm_sttc_encoder_process(mimosm_sttc_encoder *encoder, const uint8_t *bits,
                                            mimosm_complex *const *tx, size_t packets);
MIMOSM_API void mimosm_sttc_encoder_destroy(mimosm_sttc_encoder *encoder);

typedef struct {
    const mimosm_trellis_code *code;
    int n_rx, packet;
    int64_t hold;
    /* Each antenna's distance is divided by noise_var plus the power that the estimate's error adds
     * there. It needs a hold of 1. */
    bool weighted;
    double noise_var;
} mimosm_sttc_decoder_config;

typedef struct mimosm_sttc_decoder mimosm_sttc_decoder;

MIMOSM_API mimosm_sttc_decoder *mimosm_sttc_decoder_create(const mimosm_sttc_decoder_config *config,
                                                           mimosm_error *error);

/* `variances` has those of csi's errors, and is read only if weighted. A step with NaN or infinity
 * counts as erased. */
MIMOSM_API void mimosm_sttc_decoder_process(mimosm_sttc_decoder *decoder,
                                            const mimosm_complex *const *rx,
                                            const mimosm_complex *csi, const float *variances,
                                            uint8_t *bits, size_t packets);
/* Passes over channel uses that belong to no packet. */
MIMOSM_API void mimosm_sttc_decoder_skip(mimosm_sttc_decoder *decoder, const mimosm_complex *csi,
                                         size_t uses);
MIMOSM_API bool mimosm_sttc_decoder_set_noise_var(mimosm_sttc_decoder *decoder, double noise_var,
                                                  mimosm_error *error);
MIMOSM_API void mimosm_sttc_decoder_reset(mimosm_sttc_decoder *decoder);
MIMOSM_API void mimosm_sttc_decoder_destroy(mimosm_sttc_decoder *decoder);

MIMOSM_END_C
