/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Viterbi search that all receivers share. Its lanes run across packets.
 *
 * With z = HᴴWy and G = HᴴWH, a codeword's weighted distance is −2·Re(xᴴz) + xᴴGx plus a constant.
 * That is a dot product of "features" (z, G above the diagonal, G's diagonal) with "terms" that
 * depend on the label alone. */
#pragma once

#include "base/dispatch.h"
#include "trellis/trellis_code_private.h"

typedef struct {
    uint32_t branch;
    uint16_t from, label;
} mimosm_arrival;

/* The branches into each state, in one kind of step. */
typedef struct {
    uint16_t *starts; /* states + 1 */
    mimosm_arrival *arrivals;
} mimosm_section;

typedef struct {
    const mimosm_trellis_code *code;
    size_t packet, steps;
    mimosm_section *sections; /* that of the data, and one for each step of the tail */
    bool fours;               /* four branches enter each state, in the data */
    void *metrics[2];         /* lanes, by the parity of the step: [state] */
    uint16_t *winners;        /* branches: [step][state][lane] */
    void *costs;              /* lanes: [label], or [branch] */

    size_t width;          /* features per slot */
    bool constant_modulus; /* so G's diagonal does not matter */
    float *terms;          /* [label][slot][width] */
    void *features;        /* lanes: [slot][width] */

    /* For a given path in place of the search: its bits, and for each step what the metric gains.
     */
    const uint8_t *path;
    float *increments;
    float unit; /* of those */
} mimosm_viterbi;

bool mimosm_viterbi_init(mimosm_viterbi *viterbi, mimosm_pool *pool,
                         const mimosm_trellis_code *code, size_t packet, mimosm_isa_id isa,
                         mimosm_error *error);
