/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "trellis/trellis_code_private.h"

#include <gnuradio/mimosm/core/sttc.h>

struct mimosm_sttc_encoder {
    mimosm_pool pool;
    const mimosm_trellis_code *code;
    size_t packet;
    mimosm_complex *samples; /* [n_tx][branch][slot] */
    uint16_t *path;          /* a packet's branches */
};

mimosm_sttc_encoder *mimosm_sttc_encoder_create(const mimosm_trellis_code *code, int packet,
                                                mimosm_error *error)
{
    mimosm_sttc_encoder *encoder = mimosm_check_packet(error, code, packet)
                                       ? mimosm_object_create(sizeof *encoder, error)
                                       : NULL;
    if (!encoder)
        return NULL;
    const size_t per_antenna = code->states * code->inputs * code->slots;
    encoder->code = code;
    encoder->packet = (size_t)packet;
    encoder->samples =
        mimosm_pool_alloc(&encoder->pool, code->n_tx * per_antenna, sizeof *encoder->samples);
    encoder->path =
        mimosm_pool_alloc(&encoder->pool, encoder->packet + code->tail, sizeof *encoder->path);
    if (!mimosm_pool_ok(&encoder->pool, error)) {
        mimosm_sttc_encoder_destroy(encoder);
        return NULL;
    }
    for (size_t i = 0; i < per_antenna; i++) {
        const size_t use = code->values.labels[i / code->slots] * code->slots + i % code->slots;
        for (size_t a = 0; a < code->n_tx; a++)
            encoder->samples[a * per_antenna + i] =
                (mimosm_complex)code->values.points[use * code->n_tx + a];
    }
    return encoder;
}

static void walk(const mimosm_sttc_encoder *encoder, const uint8_t *bits)
{
    const mimosm_trellis_code *code = encoder->code;
    size_t state = 0;
    for (size_t step = 0; step < encoder->packet + code->tail; step++) {
        size_t input = step < encoder->packet
                           ? 0
                           : code->tail_inputs[(step - encoder->packet) * code->states + state];
        for (size_t bit = 0; step < encoder->packet && bit < code->bits; bit++)
            input = input << 1 | (*bits++ & 1);
        encoder->path[step] = (uint16_t)(state << code->bits | input);
        state = code->values.next_states[encoder->path[step]];
    }
}

void mimosm_sttc_encoder_process(mimosm_sttc_encoder *encoder, const uint8_t *bits,
                                 mimosm_complex *const *tx, size_t packets)
{
    const mimosm_trellis_code *code = encoder->code;
    const size_t steps = encoder->packet + code->tail, slots = code->slots;
    for (size_t packet = 0; packet < packets; packet++) {
        walk(encoder, bits + packet * encoder->packet * code->bits);
        for (size_t a = 0; a < code->n_tx; a++) {
            const mimosm_complex *samples =
                encoder->samples + a * code->states * code->inputs * slots;
            mimosm_complex *to = tx[a] + packet * steps * slots;
            for (size_t slot = 0; slot < slots; slot++)
                for (size_t step = 0; step < steps; step++)
                    to[step * slots + slot] = samples[encoder->path[step] * slots + slot];
        }
    }
}

void mimosm_sttc_encoder_destroy(mimosm_sttc_encoder *encoder) { mimosm_object_destroy(encoder); }
