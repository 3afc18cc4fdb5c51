/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "coding/convolutional_private.h"

#include "base/check.h"

#include <math.h>

enum {
    TAIL = MIMOSM_CONVOLUTIONAL_TAIL,
    /* Steps before and after a tail-biting block, in which the survivors merge. */
    OVERLAP = 64,
    /* No path makes up for this within the six steps after which it meets one from state 0. */
    IMPOSSIBLE = -8192,
};
/* The level of a typical soft bit. It leaves as much room above for certain bits as it has steps
 * below for the doubtful ones, which decide. */
static const float typical_level = 24;

static bool check_config(const mimosm_convolutional_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config))
        return false;
    for (size_t i = 0; i < 3; i++) {
        const int taps = config->generators[i];
        if ((taps || i < 2) && (taps < 0101 || taps > 0177 || taps % 2 == 0))
            return mimosm_fail(error, "generators must be odd, from 0101 to 0177, not %#o",
                               (unsigned)taps);
    }
    if (config->like_gr_fec && config->generators[2])
        return mimosm_fail(error, "like_gr_fec is for two generators only");
    return mimosm_check_int(error, "max_bits", config->max_bits, config->tail_biting ? TAIL : 1,
                            1 << 25);
}

static void fill_tables(mimosm_convolutional *code, const int *generators)
{
    for (size_t i = 0; i < code->outputs; i++) {
        for (unsigned bits = 0; bits < 2 * MIMOSM_STATES; bits++)
            for (unsigned age = 0; age <= TAIL; age++)
                code->labels[bits] ^= (bits >> age & (unsigned)generators[i] >> (TAIL - age) & 1)
                                      << i;
        for (size_t j = 0; j < MIMOSM_BUTTERFLIES; j++)
            code->signs[i][j] = code->labels[2 * j] >> i & 1 ? 1 : -1;
    }
}

/* gr-fec's cost of a branch is (Σ distances + 1)/8, rounded down, where a byte's distance from a 1
 * is 255 less the byte. Its wrong starts cost 63. Here both are 8 times as large. */
static void round_like_gr_fec(mimosm_convolutional *code)
{
    for (size_t j = 0; j < MIMOSM_BUTTERFLIES; j++)
        code->biases[j] = (int16_t)((code->signs[0][j] > 0) + (code->signs[1][j] > 0) - 2);
    code->mask = ~7;
    code->middle = 4;
    code->wrong_start = -8 * 63;
}

mimosm_convolutional *mimosm_convolutional_create(const mimosm_convolutional_config *config,
                                                  mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_convolutional *code = mimosm_object_create(sizeof *code, error);
    if (!code)
        return NULL;
    code->select_survivors = PICK_KERNEL(mimosm_select_survivors, isa);
    code->quantise = PICK_KERNEL(mimosm_quantise, isa);
    code->outputs = config->generators[2] ? 3 : 2;
    code->tail_biting = config->tail_biting;
    code->decisions = mimosm_pool_alloc(&code->pool, (size_t)config->max_bits + 2 * (size_t)OVERLAP,
                                        sizeof *code->decisions);
    code->mask = ~0;
    code->wrong_start = IMPOSSIBLE;
    fill_tables(code, config->generators);
    if (config->like_gr_fec)
        round_like_gr_fec(code);
    if (mimosm_pool_ok(&code->pool, error))
        return code;
    mimosm_convolutional_destroy(code);
    return NULL;
}

void mimosm_convolutional_encode(const mimosm_convolutional *code, const uint8_t *bits,
                                 size_t count, uint8_t *coded)
{
    const size_t outputs = code->outputs, steps = code->tail_biting ? count : count + TAIL;
    unsigned recent = 0;
    for (size_t i = count < TAIL ? 0 : count - TAIL; code->tail_biting && i < count; i++)
        recent = 2 * recent + (bits[i] & 1);
    for (size_t i = 0; i < steps; i++, coded += outputs) {
        recent = 2 * recent + (i < count ? bits[i] & 1 : 0);
        const unsigned label = code->labels[recent % (2 * MIMOSM_STATES)];
        coded[outputs - 1] = (uint8_t)(label >> 2);
        coded[0] = label & 1;
        coded[1] = label >> 1 & 1;
    }
}

float mimosm_typical_size(const float *soft, size_t count)
{
    enum { LOOKS = 256 };
    float sum = 0;
    for (size_t i = 0; i < LOOKS; i++) {
        const float size = fabsf(soft[i * count / LOOKS]);
        sum += size < 1e30F ? sqrtf(size) / LOOKS : 0;
    }
    return sum * sum;
}

void mimosm_convolutional_quantise(const mimosm_convolutional *code, const float *soft,
                                   size_t count, int8_t *levels)
{
    if (count)
        code->quantise(soft, count, typical_level / fmaxf(mimosm_typical_size(soft, count), 1e-30F),
                       levels);
}

/* From `state` after step `end` − 1 back to the state before step `first`, which it returns. The
 * decision of step i is the bit that entered six steps earlier, and goes to bits[i − first]. */
static unsigned trace_back(const uint64_t *decisions, size_t first, size_t end, unsigned state,
                           uint8_t *bits)
{
    unsigned place = state >> 1 | (state & 1) << 5;
    for (size_t i = end; i-- > first;) {
        const unsigned bit = decisions[i] >> place & 1;
        place = ((place >> 1 & 15) | (place & 1) << 5) | bit << 4;
        if (bits)
            bits[i - first] = (uint8_t)bit;
    }
    return (place << 1 | place >> 5) % MIMOSM_STATES;
}

/* The search goes round the block, from OVERLAP steps before its start to as many after its end. */
static void decode_circle(mimosm_convolutional *code, const int8_t *levels, size_t count,
                          uint8_t *bits)
{
    const size_t steps = count + 2 * (size_t)OVERLAP, first = OVERLAP + TAIL;
    for (size_t done = 0, at = (count - OVERLAP % count) % count; done < steps; at = 0) {
        const size_t run = count - at < steps - done ? count - at : steps - done;
        code->select_survivors(code, levels + at * code->outputs, run, code->decisions + done);
        done += run;
    }
    unsigned best = 0;
    for (unsigned state = 1; state < MIMOSM_STATES; state++)
        best = code->metrics[state] > code->metrics[best] ? state : best;
    best = trace_back(code->decisions, first + count, steps, best, NULL);
    trace_back(code->decisions, first, first + count, best, bits);
}

void mimosm_convolutional_decode(mimosm_convolutional *code, const int8_t *levels, size_t count,
                                 uint8_t *bits)
{
    for (size_t state = 0; state < MIMOSM_STATES; state++)
        code->metrics[state] = (int16_t)(state == 0 || code->tail_biting ? 0 : code->wrong_start);
    if (!code->tail_biting) {
        code->select_survivors(code, levels, count + TAIL, code->decisions);
        trace_back(code->decisions, TAIL, count + TAIL, 0, bits);
    } else if (count) {
        decode_circle(code, levels, count, bits);
    }
}

void mimosm_convolutional_destroy(mimosm_convolutional *code) { mimosm_object_destroy(code); }
