/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "coding/multilevel_private.h"

struct mimosm_multilevel_encoder {
    mimosm_pool pool;
    const mimosm_multilevel_code *code;
    mimosm_ldpc_encoder *encoders[MIMOSM_MAX_TABLE_BITS];
    uint8_t *coded; /* [level][codeword]; a level without data stays 0 */
};

mimosm_multilevel_encoder *mimosm_multilevel_encoder_create(const mimosm_multilevel_code *code,
                                                            mimosm_error *error)
{
    if (!mimosm_check_given(error, "code", code))
        return NULL;
    mimosm_multilevel_encoder *encoder = mimosm_object_create(sizeof *encoder, error);
    if (!encoder)
        return NULL;
    encoder->code = code;
    encoder->coded = mimosm_pool_alloc(&encoder->pool, code->levels, code->codewords);
    bool built = mimosm_pool_ok(&encoder->pool, error);
    for (size_t level = 0; built && level < code->levels; level++)
        if (code->codes[level]) {
            encoder->encoders[level] = mimosm_ldpc_encoder_create(code->codes[level], error);
            built = encoder->encoders[level];
        }
    if (built)
        return encoder;
    mimosm_multilevel_encoder_destroy(encoder);
    return NULL;
}

void mimosm_multilevel_encoder_process(mimosm_multilevel_encoder *encoder, const uint8_t *bits,
                                       uint8_t *labels, size_t count)
{
    const mimosm_multilevel_code *code = encoder->code;
    const size_t levels = code->levels, n = code->codewords;
    for (size_t block = 0; block < count; block++) {
        for (size_t level = 0; level < levels; bits += code->values.sizes[level++])
            if (encoder->encoders[level])
                mimosm_ldpc_encoder_process(encoder->encoders[level], bits,
                                            encoder->coded + level * n, 1);
        for (size_t i = 0; i < n; i++) {
            const uint8_t *coded = encoder->coded + code->places[i];
            const uint32_t scrambling = code->scrambling[i];
            for (size_t level = 0; level < levels; level++)
                *labels++ = (coded[level * n] ^ scrambling >> level) & 1;
        }
    }
}

void mimosm_multilevel_encoder_destroy(mimosm_multilevel_encoder *encoder)
{
    for (size_t level = 0; encoder && level < MIMOSM_MAX_TABLE_BITS; level++)
        mimosm_ldpc_encoder_destroy(encoder->encoders[level]);
    mimosm_object_destroy(encoder);
}
