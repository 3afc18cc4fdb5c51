/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "trellis/decoder.h"

#include "base/check.h"

#include <math.h>

static bool build(mimosm_sttc_decoder *decoder, const mimosm_sttc_decoder_config *config,
                  mimosm_error *error)
{
    const mimosm_trellis_code *code = config->code;
    mimosm_pool *pool = &decoder->pool;
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error) ||
        !mimosm_sttc_decoder_set_noise_var(decoder, config->noise_var, error))
        return false;
    decoder->decode = PICK_KERNEL(mimosm_sttc_decode, isa);
    decoder->n_rx = (size_t)config->n_rx;
    decoder->weighted = config->weighted;
    decoder->chunk = (code->slots + 7) / code->slots;
    const size_t samples = decoder->chunk * code->slots * decoder->n_rx;
    decoder->samples = mimosm_pool_complex_lanes(pool, samples);
    decoder->matrices = mimosm_pool_complex_lanes(pool, samples * code->n_tx);
    decoder->variances = mimosm_pool_real_lanes(pool, samples * code->n_tx);
    mimosm_csi_input_init(&decoder->csi, pool, config->hold, decoder->n_rx * code->n_tx);
    return mimosm_viterbi_init(&decoder->viterbi, pool, code, (size_t)config->packet, isa, error);
}

mimosm_sttc_decoder *mimosm_sttc_decoder_create(const mimosm_sttc_decoder_config *config,
                                                mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_packet(error, config->code, config->packet) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_hold(error, config->hold) ||
        (config->weighted && !mimosm_check_int(error, "hold, when weighted,", config->hold, 1, 1)))
        return NULL;
    mimosm_sttc_decoder *decoder = mimosm_object_create(sizeof *decoder, error);
    if (decoder && build(decoder, config, error))
        return decoder;
    mimosm_sttc_decoder_destroy(decoder);
    return NULL;
}

void mimosm_sttc_decoder_process(mimosm_sttc_decoder *decoder, const mimosm_complex *const *rx,
                                 const mimosm_complex *csi, const float *variances, uint8_t *bits,
                                 size_t packets)
{
    decoder->decode(decoder, &(mimosm_decoder_input){rx, csi, decoder->weighted ? variances : NULL},
                    bits, packets);
    mimosm_sttc_decoder_skip(decoder, csi,
                             packets * decoder->viterbi.steps * decoder->viterbi.code->slots);
}

void mimosm_sttc_decoder_skip(mimosm_sttc_decoder *decoder, const mimosm_complex *csi, size_t uses)
{
    mimosm_csi_input_advance(&decoder->csi, csi, uses);
}

bool mimosm_sttc_decoder_set_noise_var(mimosm_sttc_decoder *decoder, double noise_var,
                                       mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    decoder->noise_var = (float)fmax(noise_var, 1e-20); /* a perfect link still has a weight */
    return true;
}

void mimosm_sttc_decoder_reset(mimosm_sttc_decoder *decoder)
{
    mimosm_csi_input_reset(&decoder->csi);
}

void mimosm_sttc_decoder_destroy(mimosm_sttc_decoder *decoder) { mimosm_object_destroy(decoder); }
