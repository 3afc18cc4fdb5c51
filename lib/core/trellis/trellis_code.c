/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A code from its tables. */
#include "trellis/trellis_code_private.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static bool check_entries(mimosm_error *error, const char *name, const int *values, size_t count,
                          int64_t end)
{
    bool valid = mimosm_check_given(error, name, values);
    for (size_t i = 0; valid && i < count; i++)
        valid = mimosm_check_int(error, name, values[i], 0, end - 1);
    return valid;
}

static bool check_table(const mimosm_trellis_table *table, mimosm_error *error)
{
    if (!mimosm_check_given(error, "table", table))
        return false;
    const mimosm_codebook *book = table->codebook;
    const int inputs = table->inputs;
    if (inputs < 2 || inputs > 1 << MIMOSM_MAX_STEP_BITS || (inputs & (inputs - 1)))
        return mimosm_fail(error, "labels must have 2, 4, 8 or 16 inputs for each state, not %d",
                           inputs);
    const size_t branches = (size_t)table->states * (size_t)inputs;
    return mimosm_check_int(error, "the number of states in labels", table->states, 1,
                            MIMOSM_MAX_STATES) &&
           mimosm_check_int(error, "the number of antennas in labels",
                            book ? mimosm_codebook_n_tx(book) : table->n_tx, 1,
                            MIMOSM_MAX_TRELLIS_ANTENNAS) &&
           mimosm_check_int(error, "tail", table->tail, 0, MIMOSM_MAX_TAIL) &&
           check_entries(error, "next_states", table->next_states, branches, table->states) &&
           (book ? mimosm_check_int(error, "the bits of the codebook", mimosm_codebook_bits(book),
                                    1, 31) &&
                       check_entries(error, "labels", table->labels, branches,
                                     INT64_C(1) << mimosm_codebook_bits(book))
                 : mimosm_check_int(error, "the order of the PSK", table->order, 2, 1024) &&
                       check_entries(error, "labels", table->labels, branches * (size_t)table->n_tx,
                                     table->order));
}

static bool copy_table(mimosm_trellis_code *code, const mimosm_trellis_table *table,
                       mimosm_error *error)
{
    const size_t branches = code->states * code->inputs, size = code->slots * code->n_tx;
    const size_t width = table->codebook ? 1 : code->n_tx;
    uint16_t *next = mimosm_pool_alloc(&code->pool, branches, sizeof *next);
    uint16_t *labels = mimosm_pool_alloc(&code->pool, branches, sizeof *labels);
    double complex *points = mimosm_pool_alloc(&code->pool, branches * size, sizeof *points);
    if (!mimosm_pool_ok(&code->pool, error))
        return false;
    for (size_t branch = 0; branch < branches; branch++) {
        const int *given = table->labels + branch * width;
        size_t same = 0;
        while (memcmp(table->labels + same * width, given, width * sizeof *given) != 0)
            same++;
        next[branch] = (uint16_t)table->next_states[branch];
        labels[branch] = same < branch ? labels[same] : (uint16_t)code->n_labels++;
        double complex *point = points + labels[branch] * size;
        if (table->codebook)
            mimosm_codebook_codeword(table->codebook, (uint64_t)*given, point);
        for (size_t a = 0; !table->codebook && a < code->n_tx; a++)
            point[a] = cexp(2 * M_PI * I * given[a] / table->order) / sqrt((double)code->n_tx);
        for (size_t a = 0; a < code->n_tx; a++)
            for (size_t i = a; i < size; i += code->n_tx)
                code->powers[a] +=
                    creal(point[i] * conj(point[i])) / (double)(branches * code->slots);
    }
    code->values.next_states = next;
    code->values.labels = labels;
    code->values.points = points;
    return true;
}

static bool check_reachable(const mimosm_trellis_code *code, mimosm_error *error)
{
    bool reached[MIMOSM_MAX_STATES] = {true};
    for (size_t pass = 1; pass < code->states; pass++)
        for (size_t branch = 0; branch < code->states * code->inputs; branch++)
            reached[code->values.next_states[branch]] |= reached[branch / code->inputs];
    for (size_t state = 0; state < code->states; state++)
        if (!reached[state])
            return mimosm_fail(error, "next_states never lead from state 0 to state %zu", state);
    return true;
}

/* The shortest tail that takes every state to 0, by the lowest inputs that do so. It is found from
 * its end, so it fills `inputs` from the back. */
static bool find_tail(mimosm_trellis_code *code, size_t least, mimosm_error *error)
{
    const size_t states = code->states;
    uint8_t *inputs = mimosm_pool_alloc(&code->pool, MIMOSM_MAX_TAIL, states);
    if (!mimosm_pool_ok(&code->pool, error))
        return false;
    bool ends[MIMOSM_MAX_STATES] = {true}, earlier[MIMOSM_MAX_STATES];
    inputs += MIMOSM_MAX_TAIL * states;
    for (size_t count = 1; count < states || code->tail < least; code->tail++) {
        if (code->tail == MIMOSM_MAX_TAIL)
            return mimosm_fail(error,
                               "next_states must lead every state to state 0 in one number of "
                               "steps, at most %d, so that a packet can end",
                               MIMOSM_MAX_TAIL);
        inputs -= states;
        count = 0;
        for (size_t state = 0; state < states; state++) {
            size_t input = 0;
            while (input < code->inputs &&
                   !ends[code->values.next_states[state * code->inputs + input]])
                input++;
            earlier[state] = input < code->inputs;
            inputs[state] = (uint8_t)(earlier[state] ? input : 0);
            count += earlier[state];
        }
        memcpy(ends, earlier, states * sizeof *ends);
    }
    code->tail_inputs = inputs;
    return true;
}

mimosm_trellis_code *mimosm_trellis_code_from_table(const mimosm_trellis_table *table,
                                                    mimosm_error *error)
{
    mimosm_trellis_code *code =
        check_table(table, error) ? mimosm_object_create(sizeof *code, error) : NULL;
    if (!code)
        return NULL;
    mimosm_trellis_code_values *values = &code->values;
    *values = (mimosm_trellis_code_values){
        .name = code->name,
        .n_tx = table->codebook ? mimosm_codebook_n_tx(table->codebook) : table->n_tx,
        .bits = __builtin_ctz((unsigned)table->inputs),
        .slots = table->codebook ? mimosm_codebook_slots(table->codebook) : 1,
        .states = table->states};
    memcpy(code->name, "custom", sizeof "custom");
    code->n_tx = (size_t)values->n_tx;
    code->bits = (size_t)values->bits;
    code->inputs = (size_t)table->inputs;
    code->slots = (size_t)values->slots;
    code->states = (size_t)values->states;
    if (copy_table(code, table, error) && check_reachable(code, error) &&
        find_tail(code, (size_t)table->tail, error) && mimosm_find_distances(code, error)) {
        values->tail = (int)code->tail;
        values->n_labels = (int)code->n_labels;
        return code;
    }
    mimosm_trellis_code_destroy(code);
    return NULL;
}

const mimosm_trellis_code_values *mimosm_trellis_code_get(const mimosm_trellis_code *code)
{
    return &code->values;
}

void mimosm_trellis_code_destroy(mimosm_trellis_code *code) { mimosm_object_destroy(code); }

bool mimosm_check_packet(mimosm_error *error, const mimosm_trellis_code *code, int64_t packet)
{
    /* The decoder keeps a decision for each state, step and lane. */
    const int64_t most = code ? (1 << 22) / (int64_t)code->states : 0;
    const int64_t longest = code ? MIMOSM_MAX_PACKET / (int64_t)code->slots : 0;
    return mimosm_check_given(error, "code", code) &&
           mimosm_check_int(error, "packet", packet, 1, most < longest ? most : longest);
}
