/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cuts a call into batches of code blocks, and schedules the work on each. */
#include "coding/ldpc_decoder.h"

#include "base/check.h"

#include <string.h>

enum {
    /* A row of fewer vectors waits for the row before it; with more, the totals leave the cache. */
    BATCH_VECTORS = 8,
    MAX_KEPT_BITS = 1 << 26,
};

struct mimosm_ldpc_decoder {
    mimosm_pool pool;
    const mimosm_ldpc_code *code;
    ldpc_combine_fn *combine;
    ldpc_quantise_fn *quantise;
    ldpc_iterate_fn *iterate;
    ldpc_decide_fn *decide;
    ldpc_message_sums_fn *message_sums;
    ldpc_soft_output_fn *soft_output;
    ldpc_crc_fn *crc;
    size_t lanes, most_blocks; /* bytes in a vector, and blocks in a batch */
    uint64_t rows;             /* those that the code's own versions need */
    ldpc_batch batch;
    ldpc_transmission transmission;
    float *sums; /* the soft bits of one code block, by position */
    /* For each kept batch, and for one more: its final messages, and then their sums. */
    int8_t *states;
    size_t state_bytes, state_messages;
    size_t kept_blocks, resumable; /* payloads */
    /* Of the payload whose code blocks are coming out: */
    uint32_t payload_crc;
    bool payload_ok;
};

/* One call. It has either soft bits or combined buffers. */
typedef struct {
    const float *soft, *buffers;
    size_t count;
    bool resumes;
    mimosm_ldpc_outputs out;
} ldpc_job;

static size_t used_positions(const mimosm_ldpc_code *code, uint64_t rows)
{
    return (code->information_columns + 64 - (size_t)__builtin_clzll(rows)) * code->z;
}

static void measure(const mimosm_ldpc_decoder *decoder, size_t blocks, uint64_t rows,
                    ldpc_schedule *s)
{
    const mimosm_ldpc_code *code = decoder->code;
    s->blocks = blocks;
    s->row_mask = rows;
    s->length = code->z * blocks;
    s->vectors = (s->length + decoder->lanes - 1) / decoder->lanes;
    s->stride = (s->vectors + 1) * decoder->lanes;
    s->width = ldpc_padded(used_positions(code, rows));
    s->message_bytes = 0;
    for (size_t row = 0; row < code->rows; row++)
        if (rows >> row & 1)
            s->message_bytes += (code->first_edge[row + 1] - code->first_edge[row] + 1) *
                                s->vectors * decoder->lanes;
}

/* Where an edge finds its check 0, in a column that was left at `place`. */
static struct ldpc_home seen_from(struct ldpc_home place, size_t rotation, size_t length)
{
    const size_t ahead = rotation + (rotation < place.rotation ? length : 0) - place.rotation;
    return (struct ldpc_home){place.offset, (uint32_t)ahead};
}

static void schedule(mimosm_ldpc_decoder *decoder, size_t blocks, uint64_t rows)
{
    const mimosm_ldpc_code *code = decoder->code;
    ldpc_schedule *s = &decoder->batch.schedule;
    if (s->blocks == blocks && s->row_mask == rows)
        return;
    measure(decoder, blocks, rows, s);

    ldpc_edge edges[LDPC_MAX_EDGES] = {{0}};
    size_t n_edges = 0, degrees[LDPC_MAX_CORE_COLUMNS] = {0}, uses[LDPC_MAX_CORE_COLUMNS] = {0};
    s->n_rows = 0;
    for (size_t row = 0; row < code->rows; row++) {
        if (!(rows >> row & 1))
            continue;
        const size_t first = code->first_edge[row], end = code->first_edge[row + 1];
        const size_t own = row < LDPC_CORE_ROWS ? 0 : code->information_columns + row;
        s->layers[s->n_rows++] = (struct ldpc_layer){end - first, own, n_edges};
        for (size_t i = first; i < end; i++) {
            edges[n_edges++] = code->edges[i];
            degrees[code->edges[i].column]++;
        }
    }

    /* A column's edges take turns with two copies. An odd number of them needs the third, since
     * the first edge follows the last. */
    for (size_t c = 0; c < code->core_columns; c++)
        s->homes[c] = (struct ldpc_home){(uint32_t)(c * s->stride), 0};
    for (size_t i = 0; i < n_edges; i++) {
        const size_t c = edges[i].column, use = uses[c]++;
        const size_t copy = use + 1 == degrees[c] && use % 2 == 0 ? 2 : use % 2;
        s->writes[i] = (uint32_t)((copy * code->core_columns + c) * s->stride);
        s->homes[c] = (struct ldpc_home){s->writes[i], (uint32_t)(edges[i].shift * blocks)};
    }

    struct ldpc_home places[LDPC_MAX_CORE_COLUMNS];
    memcpy(places, s->homes, sizeof places);
    for (const struct ldpc_layer *layer = s->layers; layer < s->layers + s->n_rows; layer++)
        for (size_t j = 0; j < layer->degree; j++) {
            const size_t i = layer->first_edge + j, c = edges[i].column;
            const size_t rotation = edges[i].shift * blocks;
            const struct ldpc_home from = seen_from(places[c], rotation, s->length);
            uint32_t *reads = s->reads + layer->first_edge * s->vectors + j;
            for (size_t v = 0, at = from.rotation; v < s->vectors; v++, at += decoder->lanes)
                reads[v * layer->degree] =
                    from.offset + (uint32_t)(at < s->length ? at : at - s->length);
            s->check_reads[i] = seen_from(s->homes[c], rotation, s->length);
            places[c] = (struct ldpc_home){s->writes[i], (uint32_t)rotation};
        }
}

static void allocate(mimosm_ldpc_decoder *decoder)
{
    const mimosm_ldpc_code *code = decoder->code;
    mimosm_pool *pool = &decoder->pool;
    ldpc_batch *batch = &decoder->batch;
    ldpc_schedule largest;
    measure(decoder, decoder->most_blocks, (UINT64_C(1) << code->rows) - 1, &largest);
    const size_t bytes = largest.blocks * largest.width + MIMOSM_LANE_BYTES;
    batch->schedule.reads =
        mimosm_pool_alloc(pool, LDPC_MAX_EDGES * largest.vectors, sizeof(uint32_t));
    batch->rows = mimosm_pool_alloc(pool, bytes, 1);
    batch->spare = mimosm_pool_alloc(pool, bytes, 1);
    batch->channel = mimosm_pool_alloc(pool, bytes, 1);
    batch->totals = mimosm_pool_alloc(pool, LDPC_COPIES * code->core_columns, largest.stride);
    batch->final_totals = mimosm_pool_alloc(pool, code->core_columns, largest.stride);
    batch->messages = mimosm_pool_alloc(pool, largest.message_bytes, 1);
    decoder->sums = mimosm_pool_alloc(pool, largest.width + MIMOSM_MAX_LANES, sizeof(float));
    decoder->transmission = (ldpc_transmission){
        .code = code,
        .selected = mimosm_pool_alloc(pool, code->long_e + MIMOSM_MAX_LANES, sizeof(float)),
        .columns = mimosm_pool_real_lanes(pool, (size_t)code->values.config.qm),
    };

    measure(decoder, decoder->most_blocks, decoder->rows, &largest);
    const size_t kept = decoder->kept_blocks * (size_t)code->values.code_blocks;
    decoder->state_messages = ldpc_padded(largest.message_bytes);
    decoder->state_bytes =
        decoder->state_messages + largest.blocks * largest.width + MIMOSM_LANE_BYTES;
    decoder->states = mimosm_pool_alloc(pool, kept / largest.blocks + 1, decoder->state_bytes);
}

mimosm_ldpc_decoder *mimosm_ldpc_decoder_create(const mimosm_ldpc_code *code,
                                                const mimosm_ldpc_decoder_config *config,
                                                mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "code", code) || !mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "iterations", config->iterations, 1, MIMOSM_LDPC_MAX_ITERATIONS) ||
        !mimosm_check_int(error, "kept_blocks", config->kept_blocks, 0,
                          MAX_KEPT_BITS / code->values.config.k) ||
        !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_ldpc_decoder *decoder = mimosm_object_create(sizeof *decoder, error);
    if (!decoder)
        return NULL;
    decoder->code = decoder->batch.code = code;
    decoder->combine = PICK_KERNEL(mimosm_ldpc_combine, isa);
    decoder->quantise = PICK_KERNEL(mimosm_ldpc_quantise, isa);
    decoder->iterate = PICK_KERNEL(mimosm_ldpc_iterate, isa);
    decoder->decide = PICK_KERNEL(mimosm_ldpc_decide, isa);
    decoder->message_sums = PICK_KERNEL(mimosm_ldpc_message_sums, isa);
    decoder->soft_output = PICK_KERNEL(mimosm_ldpc_soft_output, isa);
    decoder->crc = PICK_KERNEL(mimosm_ldpc_crc, isa);
    decoder->batch.iterations = config->iterations;
    decoder->batch.early_stop = config->early_stop;
    decoder->kept_blocks = (size_t)config->kept_blocks;
    decoder->lanes = mimosm_isa_lanes(isa) * sizeof(float);
    decoder->most_blocks = 1;
    while (decoder->most_blocks < decoder->lanes &&
           2 * decoder->most_blocks * code->z <= BATCH_VECTORS * decoder->lanes)
        decoder->most_blocks *= 2;
    for (int t = 0; t < code->values.config.transmissions; t++)
        decoder->rows |= code->version_rows[code->values.config.rv[t]];
    allocate(decoder);
    if (mimosm_pool_ok(&decoder->pool, error))
        return decoder;
    mimosm_ldpc_decoder_destroy(decoder);
    return NULL;
}

/* Sets the transmission up, and returns where its soft bits lie in the stream. */
static size_t select_transmission(mimosm_ldpc_decoder *decoder, const ldpc_segment *segment, int t)
{
    const mimosm_ldpc_values *values = &decoder->code->values;
    decoder->transmission.rv = values->config.rv[t];
    decoder->transmission.e = segment->e;
    return segment->payload * (size_t)values->sent + (size_t)t * (size_t)values->config.e +
           segment->first_sent;
}

static const float *sum_transmissions(mimosm_ldpc_decoder *decoder, const float *soft,
                                      const ldpc_segment *segment)
{
    memset(decoder->sums, 0, decoder->batch.schedule.width * sizeof *decoder->sums);
    for (int t = 0; t < decoder->code->values.config.transmissions; t++) {
        const size_t at = select_transmission(decoder, segment, t);
        decoder->combine(&decoder->transmission, soft + at, decoder->sums);
    }
    return decoder->sums;
}

/* A row whose own parity column is all zeros sends no message, and is left out. */
static uint64_t received_rows(const mimosm_ldpc_code *code, const float *buffers, size_t count)
{
    uint64_t rows = (1U << LDPC_CORE_ROWS) - 1;
    for (size_t b = 0; b < count; b++, buffers += code->values.length)
        for (size_t row = LDPC_CORE_ROWS; row < code->rows; row++) {
            const float *column = buffers + (code->information_columns + row) * code->z;
            int received = 0;
            for (size_t t = 0; t < code->z; t++)
                received |= column[t] != 0;
            rows |= (uint64_t)received << row;
        }
    return rows;
}

static void load_batch(mimosm_ldpc_decoder *decoder, const ldpc_job *job, size_t first,
                       size_t count)
{
    const mimosm_ldpc_code *code = decoder->code;
    const size_t length = (size_t)code->values.length;
    const float *buffers = job->buffers ? job->buffers + first * length : NULL;
    const uint64_t rows = buffers ? received_rows(code, buffers, count) : decoder->rows;
    schedule(decoder, ldpc_power_of_two(count), rows);
    const size_t width = decoder->batch.schedule.width;
    for (size_t b = 0; b < count; b++) {
        const ldpc_segment segment = ldpc_segment_of(code, first + b);
        int8_t *row = decoder->batch.rows + b * width;
        if (buffers)
            decoder->quantise(buffers + b * length, used_positions(code, rows), row);
        else
            decoder->quantise(sum_transmissions(decoder, job->soft, &segment), width, row);
        memset(row + code->fillers_start, INT8_MAX, code->fillers_end - code->fillers_start);
    }
    const size_t idle = decoder->batch.schedule.blocks - count;
    memset(decoder->batch.rows + count * width, 0, idle * width);
}

/* Bits with their CRC appended leave the register at 0. */
static bool passes_crcs(mimosm_ldpc_decoder *decoder, const uint8_t *bits,
                        const ldpc_segment *segment)
{
    const mimosm_ldpc_code *code = decoder->code;
    decoder->payload_crc = decoder->crc(
        code->payload_crc, segment->first ? 0 : decoder->payload_crc, bits, code->part_bits);
    return !(segment->last && decoder->payload_crc) &&
           !(code->block_crc && decoder->crc(code->block_crc, 0, bits, code->fillers_start));
}

static void give_bits(mimosm_ldpc_decoder *decoder, const mimosm_ldpc_outputs *out, size_t first,
                      size_t count)
{
    const mimosm_ldpc_code *code = decoder->code;
    const ldpc_batch *batch = &decoder->batch;
    const size_t width = ldpc_padded(code->fillers_start);
    const uint8_t *bits = decoder->decide(&decoder->batch, width);
    for (size_t b = 0; b < count; b++, bits += width) {
        const ldpc_segment segment = ldpc_segment_of(code, first + b);
        if (out->bits)
            memcpy(out->bits + segment.first_bit, bits, segment.n_bits);
        if (out->ok) {
            const bool ok = code->payload_crc ? passes_crcs(decoder, bits, &segment) &&
                                                    !(batch->undecided >> b & 1)
                                              : batch->passed >> b & 1;
            decoder->payload_ok = ok && (segment.first || decoder->payload_ok);
            out->ok[segment.payload] = decoder->payload_ok;
        }
        if (out->iterations &&
            (segment.first || batch->iterations_run[b] > out->iterations[segment.payload]))
            out->iterations[segment.payload] = batch->iterations_run[b];
    }
}

static void give_soft_bits(mimosm_ldpc_decoder *decoder, const ldpc_job *job, size_t first,
                           size_t count)
{
    const int8_t *message_sums = decoder->message_sums(&decoder->batch);
    float *extrinsic = job->out.extrinsic, *totals = job->out.totals;
    for (size_t b = 0; b < count; b++, message_sums += decoder->batch.schedule.width) {
        const ldpc_segment segment = ldpc_segment_of(decoder->code, first + b);
        const float *sums =
            count > 1 ? sum_transmissions(decoder, job->soft, &segment) : decoder->sums;
        for (int t = 0; t < decoder->code->values.config.transmissions; t++) {
            const size_t at = select_transmission(decoder, &segment, t);
            decoder->soft_output(&decoder->transmission, job->soft + at, sums, message_sums,
                                 extrinsic ? extrinsic + at : NULL, totals ? totals + at : NULL);
        }
    }
}

static void decode(mimosm_ldpc_decoder *decoder, const ldpc_job *job)
{
    ldpc_batch *batch = &decoder->batch;
    const size_t blocks = job->count * (size_t)decoder->code->values.code_blocks;
    const bool keeps = job->soft && job->count <= decoder->kept_blocks;
    const bool gives_soft = job->soft && (job->out.extrinsic || job->out.totals);
    decoder->resumable = keeps ? job->count : 0;
    batch->resumes = job->resumes;
    for (size_t first = 0; first < blocks; first += decoder->most_blocks) {
        const size_t count = ldpc_min(decoder->most_blocks, blocks - first);
        int8_t *state =
            decoder->states + (keeps ? first / decoder->most_blocks : 0) * decoder->state_bytes;
        batch->final_messages = keeps || gives_soft ? state : NULL;
        batch->message_sums = keeps || gives_soft ? state + decoder->state_messages : NULL;
        load_batch(decoder, job, first, count);
        decoder->iterate(batch, count);
        give_bits(decoder, &job->out, first, count);
        if (gives_soft)
            give_soft_bits(decoder, job, first, count);
    }
}

void mimosm_ldpc_decoder_process(mimosm_ldpc_decoder *decoder, const float *soft, size_t count,
                                 const mimosm_ldpc_outputs *outputs)
{
    decode(decoder, &(ldpc_job){.soft = soft, .count = count, .out = *outputs});
}

bool mimosm_ldpc_decoder_resume(mimosm_ldpc_decoder *decoder, const float *soft, size_t count,
                                const mimosm_ldpc_outputs *outputs)
{
    if (count != decoder->resumable)
        return false;
    decode(decoder, &(ldpc_job){.soft = soft, .count = count, .resumes = true, .out = *outputs});
    return true;
}

void mimosm_ldpc_decoder_combine(mimosm_ldpc_decoder *decoder, const float *soft, int rv,
                                 float *buffers, size_t count)
{
    const mimosm_ldpc_values *values = &decoder->code->values;
    decoder->transmission.rv = rv & (LDPC_VERSIONS - 1);
    for (size_t block = 0; block < count * (size_t)values->code_blocks; block++) {
        const ldpc_segment segment = ldpc_segment_of(decoder->code, block);
        decoder->transmission.e = segment.e;
        decoder->combine(&decoder->transmission,
                         soft + segment.payload * (size_t)values->config.e + segment.first_sent,
                         buffers + block * (size_t)values->length);
    }
}

void mimosm_ldpc_decoder_process_combined(mimosm_ldpc_decoder *decoder, const float *buffers,
                                          size_t count, const mimosm_ldpc_outputs *outputs)
{
    decode(decoder, &(ldpc_job){.buffers = buffers, .count = count, .out = *outputs});
}

void mimosm_ldpc_decoder_destroy(mimosm_ldpc_decoder *decoder) { mimosm_object_destroy(decoder); }
