/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The encoder only adds and moves bits. So each byte carries the same bit of eight code blocks,
 * one in each plane, from the information bits to the end of the interleaver. */
#include "base/byte_lanes.h"
#include "base/check.h"
#include "base/dispatch.h"
#include "coding/ldpc_private.h"

enum {
    PLANES = 8,
    SYMBOL_MOVE = 16, /* bytes that the interleaver copies at once */
};

typedef struct {
    const int *rv;
    size_t count;
} ldpc_versions;

typedef void ldpc_encode_fn(mimosm_ldpc_encoder *encoder, const uint8_t *bits,
                            ldpc_versions versions, uint8_t *sent, size_t count);
DECLARE_KERNEL(ldpc_encode_fn, mimosm_ldpc_encode);
DECLARE_KERNEL(ldpc_crc_fn, mimosm_ldpc_crc);

/* Every array has a vector to spare at its end. */
struct mimosm_ldpc_encoder {
    mimosm_pool pool;
    const mimosm_ldpc_code *code;
    ldpc_encode_fn *encode;
    uint8_t *block;   /* one code block with its CRCs */
    uint8_t *word;    /* the codeword */
    uint8_t *doubled; /* each core column twice in a row, so that a rotation is one run */
    size_t doubled_stride;
    uint8_t *selected, *rows, *spare; /* for the interleaver */
};

/* May read and write a vector beyond the end. */
INLINE void copy_vectors(uint8_t *to, const uint8_t *from, size_t count)
{
    for (size_t i = 0; i < count; i += BYTE_LANES)
        vb_store(to + i, vb_load(from + i));
}

static void append_crc(const ldpc_crc *crc, const uint8_t *bits, size_t count, uint8_t *to)
{
    const uint32_t state = KERNEL(mimosm_ldpc_crc)(crc, 0, bits, count);
    for (size_t i = 0; i < crc->bits; i++)
        to[i] = state >> i & 1;
}

static const uint8_t *information_bits(const mimosm_ldpc_encoder *encoder, const uint8_t *bits,
                                       const ldpc_segment *segment)
{
    const mimosm_ldpc_code *code = encoder->code;
    if (!code->payload_crc)
        return bits + segment->first_bit;
    const size_t k = (size_t)code->values.config.k;
    uint8_t *block = memcpy(encoder->block, bits + segment->first_bit, segment->n_bits);
    if (segment->last)
        append_crc(code->payload_crc, bits + segment->payload * k, k, block + segment->n_bits);
    if (code->block_crc)
        append_crc(code->block_crc, block, code->part_bits, block + code->part_bits);
    return block;
}

static void put_plane(uint8_t *planes, unsigned plane, const uint8_t *bits, size_t count)
{
    for (size_t i = 0; i < count; i += BYTE_LANES) {
        const vb lowest = vb_load_some(bits + i, count - i) & 1;
        vb_store(planes + i, vb_load(planes + i) | (vb)((vu)lowest << plane));
    }
}

static void take_plane(const uint8_t *planes, unsigned plane, uint8_t *bits, size_t count)
{
    for (size_t i = 0; i < count; i += BYTE_LANES)
        vb_store_some(bits + i, count - i, (vb)((vu)vb_load(planes + i) >> plane) & 1);
}

static void double_column(const mimosm_ldpc_encoder *encoder, size_t column, const uint8_t *from)
{
    const size_t z = encoder->code->z;
    uint8_t *to = encoder->doubled + column * encoder->doubled_stride;
    copy_vectors(to, from, z);
    copy_vectors(to + z, from, z);
}

/* Sums the edges from `edge` to `end` whose columns come before `limit`, into a column. */
static void sum_edges(const mimosm_ldpc_encoder *encoder, const ldpc_edge *edge,
                      const ldpc_edge *end, size_t limit, uint8_t *to)
{
    const size_t z = encoder->code->z, stride = encoder->doubled_stride;
    for (size_t t = 0; t < z; t += BYTE_LANES) {
        vb sum = {0};
        for (const ldpc_edge *x = edge; x < end; x++)
            if (x->column < limit)
                sum ^= vb_load(encoder->doubled + x->column * stride + x->shift + t);
        vb_store(to + t, sum);
    }
}

static void add_parity(const mimosm_ldpc_encoder *encoder, uint64_t rows)
{
    const mimosm_ldpc_code *code = encoder->code;
    const size_t z = code->z, first = code->information_columns, *starts = code->first_edge;
    const ldpc_edge *edges = code->edges;
    for (size_t column = 0; column * z < code->fillers_start; column++)
        double_column(encoder, column, encoder->word + column * z);

    /* In the sum of the core rows, all parity cancels but one rotation of the first column. */
    size_t shift = 0;
    for (const ldpc_edge *x = edges + starts[1]; x < edges + starts[3]; x++)
        if (x->column == first)
            shift = x->shift;
    uint8_t *parity = encoder->word + first * z;
    sum_edges(encoder, edges, edges + starts[LDPC_CORE_ROWS], first, parity);
    double_column(encoder, first, parity);
    copy_vectors(parity, encoder->doubled + first * encoder->doubled_stride + z - shift, z);
    double_column(encoder, first, parity);

    /* Rows 0 to 2 then give one more column each, and so does every row after the core. */
    for (size_t p = 1; rows >> p; p++) {
        if (!(rows >> p & 1))
            continue;
        const size_t row = p < LDPC_CORE_ROWS ? p - 1 : p;
        sum_edges(encoder, edges + starts[row], edges + starts[row + 1], first + p, parity + p * z);
        if (p < LDPC_CORE_ROWS)
            double_column(encoder, first + p, parity + p * z);
    }
}

/* Reads e bits from the ring, and interleaves them. */
static const uint8_t *match_rate(const mimosm_ldpc_encoder *encoder, int rv, size_t e)
{
    const mimosm_ldpc_code *code = encoder->code;
    for (size_t done = 0, position = code->version_start[rv]; done < e;) {
        const size_t run = ldpc_next_run(code, &position, e - done);
        copy_vectors(encoder->selected + done, encoder->word + position, run);
        done += run;
        position += run;
    }
    const size_t qm = (size_t)code->values.config.qm, symbols = e / qm;
    if (qm == 1)
        return encoder->selected;
    const size_t rows = ldpc_power_of_two(qm), width = ldpc_padded(symbols);
    for (size_t i = 0; i < qm; i++)
        copy_vectors(encoder->rows + (size_t)code->values.config.order[i] * width,
                     encoder->selected + i * symbols, symbols);
    const uint8_t *zipped =
        (const uint8_t *)zip_byte_rows((vb *)encoder->rows, (vb *)encoder->spare, rows, width);
    if (rows == qm)
        return zipped;
    uint8_t *sent = encoder->selected;
    if (qm <= SYMBOL_MOVE)
        for (size_t j = 0; j < symbols; j++)
            memcpy(sent + j * qm, zipped + j * rows, SYMBOL_MOVE);
    else
        for (size_t j = 0; j < symbols; j++)
            copy_vectors(sent + j * qm, zipped + j * rows, qm);
    return sent;
}

/* Code blocks of one length share the rate matching. Payloads lie `stride` apart in `sent`. */
static void send_planes(const mimosm_ldpc_encoder *encoder, int rv, const ldpc_segment *segments,
                        size_t planes, uint8_t *sent, size_t stride)
{
    for (unsigned left = (1U << planes) - 1; left;) {
        const size_t e = segments[__builtin_ctz(left)].e;
        const uint8_t *matched = match_rate(encoder, rv, e);
        for (unsigned p = 0; p < planes; p++)
            if (segments[p].e == e) {
                take_plane(matched, p, sent + segments[p].payload * stride + segments[p].first_sent,
                           e);
                left &= ~(1U << p);
            }
    }
}

void KERNEL(mimosm_ldpc_encode)(mimosm_ldpc_encoder *encoder, const uint8_t *bits,
                                ldpc_versions versions, uint8_t *sent, size_t count)
{
    const mimosm_ldpc_code *code = encoder->code;
    const size_t blocks = count * (size_t)code->values.code_blocks,
                 e = (size_t)code->values.config.e;
    uint64_t rows = 0;
    for (size_t t = 0; t < versions.count; t++)
        rows |= code->version_rows[versions.rv[t]];
    for (size_t first = 0; first < blocks; first += PLANES) {
        const size_t planes = ldpc_min(PLANES, blocks - first);
        ldpc_segment segments[PLANES];
        memset(encoder->word, 0, code->fillers_end);
        for (unsigned p = 0; p < planes; p++) {
            segments[p] = ldpc_segment_of(code, first + p);
            put_plane(encoder->word, p, information_bits(encoder, bits, &segments[p]),
                      code->fillers_start);
        }
        add_parity(encoder, rows);
        for (size_t t = 0; t < versions.count; t++)
            send_planes(encoder, versions.rv[t], segments, planes, sent + t * e,
                        versions.count * e);
    }
}

#if COMPILED_ONCE

mimosm_ldpc_encoder *mimosm_ldpc_encoder_create(const mimosm_ldpc_code *code, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "code", code) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_ldpc_encoder *encoder = mimosm_object_create(sizeof *encoder, error);
    if (!encoder)
        return NULL;
    mimosm_pool *pool = &encoder->pool;
    const size_t qm = (size_t)code->values.config.qm;
    const size_t rows = ldpc_power_of_two(qm) * ldpc_padded(code->long_e / qm);
    encoder->code = code;
    encoder->encode = PICK_KERNEL(mimosm_ldpc_encode, isa);
    encoder->block = mimosm_pool_alloc(pool, code->fillers_start + MIMOSM_LANE_BYTES, 1);
    encoder->word = mimosm_pool_alloc(pool, (size_t)code->values.length + MIMOSM_LANE_BYTES, 1);
    encoder->doubled_stride = ldpc_padded(2 * code->z + MIMOSM_LANE_BYTES);
    encoder->doubled = mimosm_pool_alloc(pool, code->core_columns, encoder->doubled_stride);
    encoder->selected = mimosm_pool_alloc(pool, code->long_e + MIMOSM_LANE_BYTES, 1);
    encoder->rows = mimosm_pool_alloc(pool, rows + MIMOSM_LANE_BYTES, 1);
    encoder->spare = mimosm_pool_alloc(pool, rows + MIMOSM_LANE_BYTES, 1);
    if (mimosm_pool_ok(pool, error))
        return encoder;
    mimosm_ldpc_encoder_destroy(encoder);
    return NULL;
}

void mimosm_ldpc_encoder_process(mimosm_ldpc_encoder *encoder, const uint8_t *bits, uint8_t *sent,
                                 size_t count)
{
    const mimosm_ldpc_config *c = &encoder->code->values.config;
    encoder->encode(encoder, bits, (ldpc_versions){c->rv, (size_t)c->transmissions}, sent, count);
}

void mimosm_ldpc_encoder_transmit(mimosm_ldpc_encoder *encoder, const uint8_t *bits, int rv,
                                  uint8_t *sent, size_t count)
{
    rv &= LDPC_VERSIONS - 1;
    encoder->encode(encoder, bits, (ldpc_versions){&rv, 1}, sent, count);
}

void mimosm_ldpc_encoder_destroy(mimosm_ldpc_encoder *encoder) { mimosm_object_destroy(encoder); }

#endif
