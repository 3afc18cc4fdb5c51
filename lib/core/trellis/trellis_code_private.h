/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A "branch" is state·inputs + input. */
#pragma once

#include "base/pool.h"

#include <gnuradio/mimosm/core/trellis_code.h>

enum { MIMOSM_MAX_COLUMNS = 12, MIMOSM_MAX_BRANCHES = MIMOSM_MAX_STATES << MIMOSM_MAX_STEP_BITS };

struct mimosm_trellis_code {
    mimosm_pool pool;
    mimosm_trellis_code_values values;
    char name[128];
    size_t n_tx, bits, inputs, slots, states, tail, n_labels;
    const uint8_t *tail_inputs;                 /* [step of the tail][state] */
    double powers[MIMOSM_MAX_TRELLIS_ANTENNAS]; /* each antenna's mean */
};

/* The shift registers behind a generator's columns. */
typedef struct {
    size_t bits, columns;
    size_t memory[MIMOSM_MAX_STEP_BITS];                     /* of each input */
    size_t column[MIMOSM_MAX_STEP_BITS][MIMOSM_MAX_COLUMNS]; /* by input and lag */
} mimosm_registers;

bool mimosm_registers_init(mimosm_registers *registers, int order, int columns,
                           mimosm_error *error);
/* Bit n of the result drives column n. */
size_t mimosm_registers_word(const mimosm_registers *registers, size_t branch);
size_t mimosm_registers_next(const mimosm_registers *registers, size_t branch);

/* How long two paths through different states can send the same. */
typedef enum {
    MIMOSM_NO_LOOP,
    MIMOSM_PERIODIC_LOOP,     /* for ever, on certain inputs */
    MIMOSM_CATASTROPHIC_LOOP, /* for ever, whatever is sent */
} mimosm_loop;

/* `scratch` has states² entries. */
mimosm_loop mimosm_find_loop(size_t states, size_t inputs, const uint16_t *next_states,
                             const uint16_t *labels, bool *scratch);

/* Fails for a catastrophic or ambiguous code. */
bool mimosm_find_distances(mimosm_trellis_code *code, mimosm_error *error);

bool mimosm_check_packet(mimosm_error *error, const mimosm_trellis_code *code, int64_t packet);
