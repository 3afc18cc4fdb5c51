/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Layered offset min-sum. A lane is one check of one block. */
#include "base/byte_lanes.h"
#include "coding/ldpc_decoder.h"

#define EACH_EDGE _Pragma("GCC unroll 19") for (size_t j = 0; j < degree; j++)

typedef struct {
    int8_t *totals;
    const int8_t *own; /* the input of the row's own parity column, or NULL */
    const uint32_t *reads, *writes;
    vb *messages;
    size_t length;
} layer_work;

/* q = T − m;  m = (product of the other signs)·max(least other |q| − offset, 0);  T = q + m.
 * The row's own parity bit has no other check, so its q is always its input. */
INLINE void update_layer(layer_work w, size_t degree)
{
    const vb cap = vb_set(LDPC_LIMIT + LDPC_OFFSET);
    for (size_t t = 0; t < w.length; t += BYTE_LANES) {
        vb q[LDPC_MAX_DEGREE];
        const vb own = w.own ? vb_load(w.own + t) : cap;
        vb signs = own, least = vb_size(own), second = cap;
        EACH_EDGE
        {
            q[j] = vb_sub(vb_load(w.totals + w.reads[j]), w.messages[j]);
            const vb size = vb_size(q[j]);
            signs ^= q[j];
            second = vb_min_size(second, vb_max_size(least, size));
            least = vb_min_size(least, size);
        }
        /* min(|q|, second) is one of the two least sizes, and the message takes the other. */
        const vb both = vb_sub_size(vb_add(least, second), vb_set(LDPC_OFFSET));
        EACH_EDGE
        {
            const vb size = vb_sub_size(both, vb_min_size(vb_size(q[j]), second));
            const vb message = vb_flip(size, signs ^ q[j]);
            w.messages[j] = message;
            vb_store(w.totals + t + w.writes[j], vb_add(q[j], message));
        }
        w.messages[degree] =
            vb_flip(vb_sub_size(both, vb_min_size(vb_size(own), second)), signs ^ own);
        w.messages += degree + 1;
        w.reads += degree;
    }
}

static void iterate_once(const ldpc_batch *batch)
{
    const ldpc_schedule *s = &batch->schedule;
    layer_work w = {batch->totals, NULL, s->reads, s->writes, (vb *)batch->messages, s->length};
    for (const struct ldpc_layer *layer = s->layers; layer < s->layers + s->n_rows; layer++) {
        const size_t degree = layer->degree;
        w.own = layer->own_column ? batch->channel + layer->own_column * w.length : NULL;
        /* With a constant degree, q stays in registers. The graphs have no others. */
#define DEGREE(d)           \
    case d:                 \
        update_layer(w, d); \
        break
        switch (degree) {
            DEGREE(1);
            DEGREE(2);
            DEGREE(3);
            DEGREE(4);
            DEGREE(5);
            DEGREE(6);
            DEGREE(7);
            DEGREE(8);
            DEGREE(9);
            DEGREE(10);
        default:
            update_layer(w, LDPC_MAX_DEGREE);
        }
        for (size_t j = 0; j < degree; j++)
            vb_store(w.totals + w.writes[j] + w.length, vb_load(w.totals + w.writes[j]));
        w.writes += degree;
        w.reads += degree * s->vectors;
        w.messages += (degree + 1) * s->vectors;
    }
}

/* The signs of those lanes of a column's vector that lie within the column. */
INLINE uint64_t signs_within(const ldpc_schedule *s, size_t t, vb x)
{
    const size_t left = s->length - t;
    return left < BYTE_LANES ? vb_signs(x) & ((UINT64_C(1) << left) - 1) : vb_signs(x);
}

INLINE uint64_t blocks_of_lanes(const ldpc_schedule *s, uint64_t lanes)
{
    for (size_t half = BYTE_LANES / 2; half >= s->blocks; half /= 2)
        lanes = (lanes | lanes >> half) & ((UINT64_C(1) << half) - 1);
    return lanes;
}

/* Those of `blocks` whose signs satisfy every check. A check says nothing if its own parity bit
 * was not received, or is undecided. */
static uint64_t satisfied_blocks(const ldpc_batch *batch, uint64_t blocks)
{
    const ldpc_schedule *s = &batch->schedule;
    const vb *messages = (const vb *)batch->messages;
    for (const struct ldpc_layer *layer = s->layers; blocks && layer < s->layers + s->n_rows;
         layer++) {
        const struct ldpc_home *reads = s->check_reads + layer->first_edge;
        uint64_t broken = 0;
        for (size_t t = 0; t < s->length; t += BYTE_LANES, messages += layer->degree + 1) {
            vb signs = {0};
            for (size_t j = 0; j < layer->degree; j++) {
                const size_t at = reads[j].rotation + t;
                signs ^= vb_load(batch->totals + reads[j].offset +
                                 (at < s->length ? at : at - s->length));
            }
            if (layer->own_column) {
                const vb own = vb_load(batch->channel + layer->own_column * s->length + t);
                const vb total = vb_add(own, messages[layer->degree]);
                signs = (signs ^ total) & (own != 0) & (total != 0);
            }
            broken |= signs_within(s, t, signs);
        }
        blocks &= ~blocks_of_lanes(s, broken);
    }
    return blocks;
}

/* Erased input leaves totals of 0, whose signs would pass every check and CRC. */
static uint64_t undecided_blocks(const ldpc_batch *batch)
{
    const ldpc_schedule *s = &batch->schedule;
    uint64_t lanes = 0;
    for (size_t t = 0; t < s->length; t += BYTE_LANES) {
        vb least = vb_set(1);
        for (size_t c = 0; c * batch->code->z < batch->code->fillers_start; c++)
            least = vb_min_size(least, vb_load(batch->totals + s->homes[c].offset + t));
        lanes |= signs_within(s, t, least == 0);
    }
    return blocks_of_lanes(s, lanes);
}

INLINE void blend(int8_t *to, const int8_t *from, size_t count, vb lanes)
{
    for (size_t i = 0; i < count; i += BYTE_LANES)
        vb_store(to + i, vb_select(lanes, vb_load(from + i), vb_load(to + i)));
}

/* Keeps the state of blocks that stop now, since their lanes run on with the others. */
static void finish_blocks(ldpc_batch *batch, uint64_t blocks, int iteration)
{
    const ldpc_schedule *s = &batch->schedule;
    _Alignas(vb) int8_t chosen[BYTE_LANES];
    for (size_t lane = 0; lane < BYTE_LANES; lane++)
        chosen[lane] = (int8_t) - (blocks >> (lane & (s->blocks - 1)) & 1);
    for (uint64_t left = blocks; left; left &= left - 1)
        batch->iterations_run[__builtin_ctzll(left)] = (uint8_t)iteration;
    const vb lanes = vb_load(chosen);
    for (size_t c = 0; c < batch->code->core_columns; c++)
        blend(batch->final_totals + c * s->stride, batch->totals + s->homes[c].offset, s->length,
              lanes);
    if (batch->final_messages)
        blend(batch->final_messages, batch->messages, s->message_bytes, lanes);
}

/* to[t] = from[(t + rotation) mod length]. Both arrays need a vector to spare. */
INLINE void rotate(int8_t *to, const int8_t *from, size_t rotation, size_t length)
{
    const size_t rest = length - rotation;
    for (size_t t = 0; t < rest; t += BYTE_LANES)
        vb_store(to + t, vb_load(from + rotation + t));
    for (size_t t = 0; t < rotation; t += BYTE_LANES)
        vb_store(to + rest + t, vb_load(from + t));
}

static void start(ldpc_batch *batch)
{
    const ldpc_schedule *s = &batch->schedule;
    int8_t *zipped =
        (int8_t *)zip_byte_rows((vb *)batch->rows, (vb *)batch->spare, s->blocks, s->width);
    /* The input stays where it is, and the array that held the last one becomes free. */
    *(zipped == batch->rows ? &batch->rows : &batch->spare) = batch->channel;
    batch->channel = zipped;
    const int8_t *first_totals = zipped;
    if (batch->resumes) {
        for (size_t i = 0; i < batch->code->core_columns * s->length; i += BYTE_LANES)
            vb_store(batch->spare + i,
                     vb_add(vb_load(zipped + i), vb_load(batch->message_sums + i)));
        first_totals = batch->spare;
        memcpy(batch->messages, batch->final_messages, s->message_bytes);
    } else {
        memset(batch->messages, 0, s->message_bytes);
    }
    for (size_t c = 0; c < batch->code->core_columns; c++) {
        int8_t *home = batch->totals + s->homes[c].offset;
        rotate(home, first_totals + c * s->length, s->homes[c].rotation, s->length);
        vb_store(home + s->length, vb_load(home));
    }
}

static void unrotate_totals(const ldpc_batch *batch, size_t columns, int8_t *to)
{
    const ldpc_schedule *s = &batch->schedule;
    for (size_t c = 0; c < columns; c++)
        rotate(to + c * s->length, batch->final_totals + c * s->stride,
               s->length - s->homes[c].rotation, s->length);
}

static void sum_messages(const ldpc_batch *batch)
{
    const ldpc_schedule *s = &batch->schedule;
    int8_t *sums = batch->message_sums;
    unrotate_totals(batch, batch->code->core_columns, sums);
    for (size_t i = 0; i < batch->code->core_columns * s->length; i += BYTE_LANES)
        vb_store(sums + i, vb_sub(vb_load(sums + i), vb_load(batch->channel + i)));
    const vb *messages = (const vb *)batch->final_messages;
    for (const struct ldpc_layer *layer = s->layers; layer < s->layers + s->n_rows; layer++)
        for (size_t t = 0; t < s->length; t += BYTE_LANES, messages += layer->degree + 1)
            if (layer->own_column)
                vb_store(sums + layer->own_column * s->length + t, messages[layer->degree]);
}

void KERNEL(mimosm_ldpc_iterate)(ldpc_batch *batch, size_t count)
{
    start(batch);
    uint64_t running = ~UINT64_C(0) >> (64 - count);
    batch->passed = batch->undecided = 0;
    for (int iteration = 1; running; iteration++) {
        iterate_once(batch);
        const bool last = iteration == batch->iterations;
        if (!last && !batch->early_stop)
            continue;
        const uint64_t satisfied = satisfied_blocks(batch, running);
        if (!last && !satisfied)
            continue;
        const uint64_t undecided = undecided_blocks(batch), passed = satisfied & ~undecided;
        const uint64_t finished = last ? running : passed;
        if (finished)
            finish_blocks(batch, finished, iteration);
        batch->passed |= passed;
        batch->undecided |= finished & undecided;
        running &= ~finished;
    }
    if (batch->message_sums)
        sum_messages(batch);
}

const uint8_t *KERNEL(mimosm_ldpc_decide)(ldpc_batch *batch, size_t width)
{
    const size_t blocks = batch->schedule.blocks;
    vb *bits = (vb *)batch->rows;
    unrotate_totals(batch, batch->code->information_columns, batch->rows);
    for (size_t i = 0; i < blocks * width / BYTE_LANES; i++)
        bits[i] = (vb)((vu)bits[i] >> 7) & 1;
    return (const uint8_t *)unzip_byte_rows(bits, (vb *)batch->spare, blocks, width);
}

const int8_t *KERNEL(mimosm_ldpc_message_sums)(ldpc_batch *batch)
{
    const ldpc_schedule *s = &batch->schedule;
    memcpy(batch->rows, batch->message_sums, s->blocks * s->width);
    return (const int8_t *)unzip_byte_rows((vb *)batch->rows, (vb *)batch->spare, s->blocks,
                                           s->width);
}
