/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decodes a level of several blocks side by side, encodes it again, and goes down their trees. */
#include "base/check.h"
#include "base/tables.h"
#include "coding/multilevel_private.h"

#include <math.h>
#include <string.h>

/* More codewords side by side fill the decoder's lanes better, but their trees leave the cache. */
enum { BATCH_CODEWORDS = 4096 };

static bool build(mimosm_multilevel_receiver *receiver,
                  const mimosm_multilevel_receiver_config *config, mimosm_error *error)
{
    const mimosm_multilevel_code *code = config->code;
    const mimosm_codebook *codebook = code->values.codebook;
    const size_t n = code->codewords, links = receiver->n_rx * codebook->n_tx;
    mimosm_pool *pool = &receiver->pool;
    for (size_t level = 0; level < code->levels; level++) {
        if (!code->codes[level])
            continue;
        receiver->decoders[level] = mimosm_ldpc_decoder_create(
            code->codes[level],
            &(mimosm_ldpc_decoder_config){.iterations = config->iterations, .early_stop = true},
            error);
        receiver->encoders[level] = receiver->decoders[level]
                                        ? mimosm_ldpc_encoder_create(code->codes[level], error)
                                        : NULL;
        if (!receiver->encoders[level])
            return false;
    }
    if (!mimosm_search_init(&receiver->search, pool, codebook, MIMOSM_SEARCH_LIST, error) ||
        !mimosm_bit_output_init(&receiver->out, pool, codebook, true, 1, INFINITY, error))
        return false;
    mimosm_csi_input_init(&receiver->csi, pool, config->hold, links);
    receiver->stage_nodes =
        (size_t)1 << (code->levels < MIMOSM_STAGE_LEVELS ? code->levels : MIMOSM_STAGE_LEVELS);
    for (receiver->most_blocks = 1; 2 * receiver->most_blocks * n <= BATCH_CODEWORDS;)
        receiver->most_blocks *= 2;
    const size_t blocks = receiver->most_blocks, padded = mimosm_padded(n);
    receiver->blocks = mimosm_pool_alloc(pool, blocks, sizeof *receiver->blocks);
    for (size_t b = 0; receiver->blocks && b < blocks; b++)
        receiver->blocks[b] = (mimosm_multilevel_block){
            .nodes = mimosm_pool_alloc(pool, padded, sizeof(uint32_t)),
            .roots = mimosm_pool_alloc(pool, padded, sizeof(uint32_t)),
            .branches = mimosm_pool_alloc(pool, padded * receiver->stage_nodes, sizeof(uint32_t)),
        };
    receiver->soft = mimosm_pool_alloc(pool, blocks * n, sizeof *receiver->soft);
    receiver->decoded = mimosm_pool_alloc(pool, blocks, n);
    receiver->coded = mimosm_pool_alloc(pool, blocks, n);
    receiver->ok = mimosm_pool_alloc(pool, blocks, 1);
    receiver->channels = mimosm_pool_complex_lanes(pool, codebook->slots * links);
    receiver->statistics =
        mimosm_pool_complex_lanes(pool, codebook->slots * mimosm_statistic_size(codebook->n_tx));
    receiver->variances = mimosm_pool_real_lanes(pool, links);
    receiver->tree = mimosm_pool_real_lanes(pool, (size_t)2 << code->levels);
    return mimosm_pool_ok(pool, error);
}

mimosm_multilevel_receiver *
mimosm_multilevel_receiver_create(const mimosm_multilevel_receiver_config *config,
                                  mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "code", config->code) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_hold(error, config->hold) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_multilevel_receiver *receiver = mimosm_object_create(sizeof *receiver, error);
    if (!receiver)
        return NULL;
    receiver->grow = PICK_KERNEL(mimosm_grow_stage, isa);
    receiver->weigh = PICK_KERNEL(mimosm_weigh_level, isa);
    receiver->code = config->code;
    receiver->n_rx = (size_t)config->n_rx;
    if (build(receiver, config, error) &&
        mimosm_multilevel_receiver_set_noise_var(receiver, config->noise_var, error))
        return receiver;
    mimosm_multilevel_receiver_destroy(receiver);
    return NULL;
}

/* Leaves the level's coded bits in `coded`. `bits` points at its data in the first block. */
static void decode_level(mimosm_multilevel_receiver *receiver, size_t level, size_t count,
                         uint8_t *bits, uint8_t *ok)
{
    const mimosm_multilevel_code *code = receiver->code;
    const size_t n = code->codewords, size = (size_t)code->values.sizes[level];
    if (!size) {
        memset(receiver->coded, 0, count * n);
        return;
    }
    for (size_t b = 0; b < count; b++)
        receiver->weigh(receiver, &receiver->blocks[b], level, receiver->soft + b * n);
    mimosm_ldpc_decoder_process(
        receiver->decoders[level], receiver->soft, count,
        &(mimosm_ldpc_outputs){.bits = receiver->decoded, .ok = receiver->ok});
    for (size_t b = 0; b < count; b++) {
        memcpy(bits + b * (size_t)code->values.k, receiver->decoded + b * size, size);
        if (ok)
            ok[b] &= receiver->ok[b];
    }
    if (level + 1 < code->levels)
        mimosm_ldpc_encoder_process(receiver->encoders[level], receiver->decoded, receiver->coded,
                                    count);
}

static void descend(const mimosm_multilevel_code *code, size_t level, const uint8_t *coded,
                    uint32_t *restrict nodes)
{
    for (size_t i = 0; i < code->codewords; i++)
        nodes[i] = 2 * nodes[i] + ((coded[code->places[i]] ^ code->scrambling[i] >> level) & 1);
}

static void decode_blocks(mimosm_multilevel_receiver *receiver, size_t count, uint8_t *bits,
                          uint8_t *ok)
{
    const mimosm_multilevel_code *code = receiver->code;
    if (ok)
        memset(ok, 1, count);
    for (size_t level = 0; level < code->levels; bits += code->values.sizes[level++]) {
        for (size_t b = 0; level % MIMOSM_STAGE_LEVELS == 0 && b < count; b++)
            receiver->grow(receiver, &receiver->blocks[b], level);
        decode_level(receiver, level, count, bits, ok);
        for (size_t b = 0; level + 1 < code->levels && b < count; b++)
            descend(code, level, receiver->coded + b * code->codewords, receiver->blocks[b].nodes);
    }
}

void mimosm_multilevel_receiver_process(mimosm_multilevel_receiver *receiver,
                                        const mimosm_complex *const *rx, const mimosm_complex *csi,
                                        const float *variances, uint8_t *bits, uint8_t *ok,
                                        size_t count)
{
    const size_t uses = (size_t)receiver->code->values.uses, k = (size_t)receiver->code->values.k;
    for (size_t first = 0; first < count; first += receiver->most_blocks) {
        const size_t some =
            count - first < receiver->most_blocks ? count - first : receiver->most_blocks;
        for (size_t b = 0; b < some; b++) {
            mimosm_multilevel_block *block = &receiver->blocks[b];
            block->rx = rx;
            block->csi = csi;
            block->variances = variances;
            block->first_use = (first + b) * uses;
        }
        decode_blocks(receiver, some, bits + first * k, ok ? ok + first : NULL);
    }
    mimosm_csi_input_advance(&receiver->csi, csi, count * uses);
}

void mimosm_multilevel_receiver_skip(mimosm_multilevel_receiver *receiver,
                                     const mimosm_complex *csi, size_t uses)
{
    mimosm_csi_input_advance(&receiver->csi, csi, uses);
}

bool mimosm_multilevel_receiver_set_noise_var(mimosm_multilevel_receiver *receiver,
                                              double noise_var, mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var) ||
        !mimosm_set_llr_gain(&receiver->out, 1, noise_var, error))
        return false;
    receiver->noise_var = fmaxf((float)noise_var, 1e-37F);
    return true;
}

void mimosm_multilevel_receiver_reset(mimosm_multilevel_receiver *receiver)
{
    mimosm_csi_input_reset(&receiver->csi);
}

void mimosm_multilevel_receiver_destroy(mimosm_multilevel_receiver *receiver)
{
    for (size_t level = 0; receiver && level < MIMOSM_MAX_TABLE_BITS; level++) {
        mimosm_ldpc_decoder_destroy(receiver->decoders[level]);
        mimosm_ldpc_encoder_destroy(receiver->encoders[level]);
    }
    mimosm_object_destroy(receiver);
}
