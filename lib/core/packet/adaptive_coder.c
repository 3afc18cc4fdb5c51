/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "packet/adaptive_coder.h"

#include "base/check.h"
#include "base/crc32.h"
#include "base/divisor.h"
#include "frame/gold.h"

#include <gnuradio/mimosm/core/bit_packing.h>

#include <string.h>

enum {
    FIELD_BYTES = 6,
    HEADER_BYTES = FIELD_BYTES + 2,
    HEADER_BITS = 8 * HEADER_BYTES,
    HEADER_CODED = 3 * HEADER_BITS,
    FINGERPRINTS = 127, /* it has seven bits */
    SCRAMBLING_START = 5,
    VARIANT_STEP = 17, /* of the scrambling, for each sequence number */
    ITERATIONS = 20,
    DESIGN_DRAWS = 256, /* of the channel, for the sizes of a multilevel code */
    DESIGN_START = 6,
    SLACK = 16, /* bits that a last period of the puncturing may add */
};

void mimosm_adaptive_draw(uint32_t seed, size_t count, mimosm_complex *values)
{
    enum { TERMS = 32 }; /* of each part, with the variance 1/4 each */
    uint64_t state = seed;
    for (size_t i = 0; i < count; i++) {
        float parts[2];
        for (size_t part = 0; part < 2; part++) {
            state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
            parts[part] = ((float)__builtin_popcountll(state >> TERMS) - TERMS / 2.0F) / 4;
        }
        values[i] = __builtin_complex(parts[0], parts[1]);
    }
}

bool mimosm_adaptive_coder_init(adaptive_coder *coder, mimosm_pool *pool,
                                const mimosm_burst_format *format, int n_rx, mimosm_error *error)
{
    const size_t most = format->adaptive->most_bits + SLACK,
                 flips = most + (size_t)VARIANT_STEP * UINT8_MAX;
    coder->format = format;
    coder->n_rx = n_rx;
    coder->flips = mimosm_pool_alloc(pool, flips, 1);
    coder->bits = mimosm_pool_alloc(pool, most, 1);
    coder->coded = mimosm_pool_alloc(pool, 2 * most, 1);
    coder->soft = mimosm_pool_alloc(pool, n_rx ? most : 1, sizeof *coder->soft);
    coder->levels = mimosm_pool_alloc(pool, 2 * most, 1);
    if (!mimosm_pool_ok(pool, error))
        return false;
    gold scrambler = gold_start(SCRAMBLING_START, 0);
    for (size_t i = 0; i < flips; i++)
        coder->flips[i] = (uint8_t)gold_bit(&scrambler);
    const mimosm_convolutional_config header = {{0133, 0171, 0165}, HEADER_BITS, true, false},
                                      payload = {{0133, 0171}, n_rx ? (int)most : 1, false, false};
    coder->header_code = mimosm_convolutional_create(&header, error);
    coder->convolutional = mimosm_convolutional_create(&payload, error);
    return coder->header_code && coder->convolutional;
}

static bool prepare_ldpc(adaptive_ldpc *ldpc, const adaptive_coding *coding, size_t k, bool decodes,
                         mimosm_error *error)
{
    const mimosm_ldpc_config config = {
        .k = (int)k, .e = (int)(k / coding->data * coding->sent), .qm = 1};
    if (!ldpc->code)
        ldpc->code = mimosm_ldpc_code_create(&config, error);
    if (ldpc->code && decodes && !ldpc->decoder)
        ldpc->decoder = mimosm_ldpc_decoder_create(
            ldpc->code, &(mimosm_ldpc_decoder_config){ITERATIONS, true, 0}, error);
    if (ldpc->code && !decodes && !ldpc->encoder)
        ldpc->encoder = mimosm_ldpc_encoder_create(ldpc->code, error);
    return ldpc->decoder || ldpc->encoder;
}

/* Both ends design it alike: for Rayleigh fading, with as many antennas at each end. */
static mimosm_multilevel_code *design(const mimosm_codebook *codebook,
                                      const adaptive_coding *coding, mimosm_error *error)
{
    const int n = mimosm_codebook_n_tx(codebook);
    const size_t entries = (size_t)n * (size_t)n * DESIGN_DRAWS;
    mimosm_pool pool = {0};
    mimosm_complex *matrices = mimosm_pool_alloc(&pool, entries, sizeof *matrices);
    if (!mimosm_pool_ok(&pool, error))
        return NULL;
    mimosm_adaptive_draw(DESIGN_START, entries, matrices);
    const mimosm_multilevel_config config = {
        {codebook, NULL, matrices, DESIGN_DRAWS, n, 2 * DESIGN_DRAWS},
        (double)coding->data / (double)coding->sent,
        ADAPTIVE_BLOCK};
    mimosm_multilevel_code *code = mimosm_multilevel_code_create(&config, error);
    mimosm_pool_free(&pool);
    return code;
}

bool mimosm_adaptive_coder_prepare(adaptive_coder *coder, mimosm_adaptive_mode mode,
                                   mimosm_error *error)
{
    const adaptive_coding *coding = &mimosm_adaptive_codings[mode.coding];
    const mimosm_codebook *codebook = coder->format->adaptive->codebooks[mode.codebook];
    for (size_t size = 0; coding->family == ADAPTIVE_LDPC && size < ADAPTIVE_LDPC_SIZES; size++)
        if (!prepare_ldpc(&coder->ldpc[mode.coding][size], coding, mimosm_adaptive_ldpc_sizes[size],
                          coder->n_rx, error))
            return false;
    if (coding->family != ADAPTIVE_MULTILEVEL || !mimosm_adaptive_has_multilevel(codebook))
        return true;
    adaptive_multilevel *own = &coder->multilevel[mode.codebook][mode.coding];
    if (!own->code)
        own->code = design(codebook, coding, error);
    if (own->code && coder->n_rx && !own->receiver)
        own->receiver = mimosm_multilevel_receiver_create(
            &(mimosm_multilevel_receiver_config){own->code, coder->n_rx, 1, 1, ITERATIONS}, error);
    if (own->code && !coder->n_rx && !own->encoder)
        own->encoder = mimosm_multilevel_encoder_create(own->code, error);
    return own->receiver || own->encoder;
}

void mimosm_adaptive_coder_free(const adaptive_coder *coder)
{
    mimosm_convolutional_destroy(coder->header_code);
    mimosm_convolutional_destroy(coder->convolutional);
    for (size_t coding = 0; coding < ADAPTIVE_CODINGS; coding++) {
        for (size_t size = 0; size < ADAPTIVE_LDPC_SIZES; size++) {
            mimosm_ldpc_encoder_destroy(coder->ldpc[coding][size].encoder);
            mimosm_ldpc_decoder_destroy(coder->ldpc[coding][size].decoder);
            mimosm_ldpc_code_destroy(coder->ldpc[coding][size].code);
        }
        for (size_t book = 0; book < MIMOSM_ADAPTIVE_MAX_CODEBOOKS; book++) {
            mimosm_multilevel_encoder_destroy(coder->multilevel[book][coding].encoder);
            mimosm_multilevel_receiver_destroy(coder->multilevel[book][coding].receiver);
            mimosm_multilevel_code_destroy(coder->multilevel[book][coding].code);
        }
    }
}

/* The interleaver: the places of successive bits, in symbols of `width` bits. It steps by the
 * golden section of both a symbol and the burst, which spreads any run over frequency and time. */
typedef struct {
    size_t place, step, size;
} walk;

static walk begin_walk(size_t width, size_t symbols)
{
    size_t across = width * 382 / 1000;
    while (mimosm_common_divisor(across, width) != 1)
        across++;
    size_t step = across + symbols * 382 / 1000 * width;
    while (mimosm_common_divisor(step, symbols) != 1)
        step += width;
    return (walk){0, step % (width * symbols), width * symbols};
}

static inline size_t next_place(walk *w)
{
    const size_t place = w->place;
    w->place += w->step;
    w->place -= w->place >= w->size ? w->size : 0;
    return place;
}

/* The coded bits repeat until the symbols are full. */
static void spread(walk w, const uint8_t *flips, const uint8_t *coded, size_t count, uint8_t *sent)
{
    for (size_t first = 0; first < w.size; first += count)
        for (size_t i = 0, end = w.size - first < count ? w.size - first : count; i < end; i++)
            sent[next_place(&w)] = coded[i] ^ flips[first + i];
}

/* `coded` has room for all the sent bits. */
static void gather(walk w, const uint8_t *restrict flips, const float *soft, size_t count,
                   float *restrict coded)
{
    for (size_t i = 0; i < w.size; i++)
        coded[i] = soft[next_place(&w)];
    for (size_t i = 0; i < w.size; i++)
        coded[i] *= (float)(1 - 2 * flips[i]);
    for (size_t i = w.size; i-- > count;)
        coded[i - count] += coded[i];
}

static walk header_walk(const adaptive_coder *coder)
{
    return begin_walk(2 * (size_t)ADAPTIVE_WIDTH, coder->format->adaptive->header_symbols);
}

/* The bytes (16 bits), the PDUs (8), the sequence (8), the codebook (5), the coding (4), the
 * format's fingerprint (7), and the low half of their CRC-32. */
void mimosm_adaptive_encode_header(const adaptive_coder *coder, const adaptive_header *header,
                                   mimosm_complex *elements)
{
    const unsigned mode = (unsigned)header->mode.codebook << 11 |
                          (unsigned)header->mode.coding << 7 |
                          coder->format->adaptive->fingerprint % FINGERPRINTS;
    uint8_t bytes[HEADER_BYTES] = {(uint8_t)(header->bytes >> 8), (uint8_t)header->bytes,
                                   (uint8_t)header->pdus,         header->sequence,
                                   (uint8_t)(mode >> 8),          (uint8_t)mode};
    const uint32_t crc = mimosm_crc32(bytes, FIELD_BYTES);
    bytes[FIELD_BYTES] = (uint8_t)(crc >> 8);
    bytes[FIELD_BYTES + 1] = (uint8_t)crc;
    uint8_t bits[HEADER_BITS], coded[HEADER_CODED], sent[2 * ADAPTIVE_MAX_HEADER] = {0};
    mimosm_unpack_bits(bytes, HEADER_BYTES, bits);
    mimosm_convolutional_encode(coder->header_code, bits, HEADER_BITS, coded);
    const walk w = header_walk(coder);
    spread(w, coder->flips, coded, HEADER_CODED, sent);
    for (size_t i = 0; i < w.size / 2; i++)
        elements[i] = (float)M_SQRT1_2 * __builtin_complex((float)(2 * sent[2 * i] - 1),
                                                           (float)(2 * sent[2 * i + 1] - 1));
}

adaptive_verdict mimosm_adaptive_decode_header(const adaptive_coder *coder, const float *soft,
                                               adaptive_header *header)
{
    float coded[2 * ADAPTIVE_MAX_HEADER] = {0};
    uint8_t bits[HEADER_BITS], bytes[HEADER_BYTES];
    gather(header_walk(coder), coder->flips, soft, HEADER_CODED, coded);
    mimosm_convolutional_quantise(coder->header_code, coded, HEADER_CODED, coder->levels);
    mimosm_convolutional_decode(coder->header_code, coder->levels, HEADER_BITS, bits);
    mimosm_pack_bits(bits, 0, HEADER_BYTES, bytes);
    if ((uint16_t)mimosm_crc32(bytes, FIELD_BYTES) !=
        (bytes[FIELD_BYTES] << 8 | bytes[FIELD_BYTES + 1]))
        return ADAPTIVE_DAMAGED;
    const int mode = bytes[4] << 8 | bytes[5];
    *header = (adaptive_header){
        {mode >> 11, mode >> 7 & 15}, (size_t)(bytes[0] << 8 | bytes[1]), bytes[2], bytes[3]};
    return (unsigned)(mode & FINGERPRINTS) == coder->format->adaptive->fingerprint % FINGERPRINTS
               ? ADAPTIVE_GOOD
               : ADAPTIVE_FOREIGN;
}

static const uint8_t *flips_of(const adaptive_coder *coder, const adaptive_header *header)
{
    return coder->flips + (size_t)header->sequence * VARIANT_STEP;
}

void mimosm_adaptive_encode(const adaptive_coder *coder, const adaptive_header *header,
                            const adaptive_plan *plan, const uint8_t *bytes, uint8_t *labels)
{
    const adaptive_coding *coding = &mimosm_adaptive_codings[header->mode.coding];
    const size_t bits = 8 * header->bytes, periods = plan->coded / coding->sent;
    mimosm_unpack_bits(bytes, header->bytes, coder->bits);
    memset(coder->bits + bits, 0, periods * coding->data - bits);
    if (coding->family == ADAPTIVE_MULTILEVEL) {
        mimosm_multilevel_encoder_process(
            coder->multilevel[header->mode.codebook][header->mode.coding].encoder, coder->bits,
            labels, plan->blocks);
        return;
    }
    uint8_t *coded = coding->family == ADAPTIVE_UNCODED ? coder->bits : coder->coded;
    if (coding->family == ADAPTIVE_LDPC)
        mimosm_ldpc_encoder_process(coder->ldpc[header->mode.coding][plan->size].encoder,
                                    coder->bits, coded, plan->blocks);
    if (coding->family == ADAPTIVE_CONVOLUTIONAL) {
        mimosm_convolutional_encode(coder->convolutional, coder->bits,
                                    periods * coding->data - MIMOSM_CONVOLUTIONAL_TAIL, coded);
        for (size_t from = 0, to = 0; coding->data > 1 && to < plan->coded;)
            for (const char *kept = coding->kept; *kept; kept++, from++)
                if (*kept == '1')
                    coded[to++] = coded[from];
    }
    spread(begin_walk(plan->symbol_bits, plan->data_symbols), flips_of(coder, header), coded,
           plan->coded, labels);
}

void mimosm_adaptive_decode(const adaptive_coder *coder, const adaptive_header *header,
                            const adaptive_plan *plan, const float *soft)
{
    const adaptive_coding *coding = &mimosm_adaptive_codings[header->mode.coding];
    gather(begin_walk(plan->symbol_bits, plan->data_symbols), flips_of(coder, header), soft,
           plan->coded, coder->soft);
    if (coding->family == ADAPTIVE_LDPC) {
        mimosm_ldpc_decoder_process(coder->ldpc[header->mode.coding][plan->size].decoder,
                                    coder->soft, plan->blocks,
                                    &(mimosm_ldpc_outputs){.bits = coder->bits});
    } else if (coding->family == ADAPTIVE_CONVOLUTIONAL) {
        int8_t *sent = coding->data > 1 ? (int8_t *)coder->coded : coder->levels;
        mimosm_convolutional_quantise(coder->convolutional, coder->soft, plan->coded, sent);
        for (size_t from = 0, to = 0; coding->data > 1 && from < plan->coded;)
            for (const char *kept = coding->kept; *kept; kept++)
                coder->levels[to++] = (int8_t)(*kept == '1' ? sent[from++] : 0);
        mimosm_convolutional_decode(
            coder->convolutional, coder->levels,
            plan->coded / coding->sent * coding->data - MIMOSM_CONVOLUTIONAL_TAIL, coder->bits);
    } else {
        for (size_t i = 0; i < plan->coded; i++)
            coder->bits[i] = coder->soft[i] > 0;
    }
}
