/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a codebook is stored, and how named ones are put together. */
#pragma once

#include "modulation/orthogonal.h"

#include <gnuradio/mimosm/core/codebook.h>

enum { MIMOSM_MAX_BITS = MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_SET_BITS, MIMOSM_MAX_NAME = 640 };

typedef enum {
    MIMOSM_OWN_ANTENNAS,  /* each set has one */
    MIMOSM_SPLIT_AXES,    /* one set, whose Re and Im leave separately (QSM) */
    MIMOSM_BOTH_ANTENNAS, /* one set, sent by two */
} mimosm_spread;

/* The sets that a combination sends, and where their indices sit in the label. The indices are
 * interleaved from the least significant bit up. */
typedef struct mimosm_layout {
    unsigned n_sets;
    unsigned n_antennas; /* n_sets, or 2 if one is spread */
    mimosm_spread spread;
    unsigned bits; /* of all indices together */
    const mimosm_point_set *sets[MIMOSM_MAX_ANTENNAS];
    uint16_t position[MIMOSM_MAX_ANTENNAS][MIMOSM_MAX_SET_BITS];
    struct mimosm_layout *next;
} mimosm_layout;

/* A choice of antennas for the sets of a layout. Its labels are consecutive. */
typedef struct {
    const mimosm_layout *layout;
    uint32_t selector; /* top bits of first label */
    uint8_t antennas[MIMOSM_MAX_ANTENNAS];
} mimosm_combination;

typedef enum {
    MIMOSM_COMBINATIONS, /* one slot, from a list of combinations */
    MIMOSM_TABLE,        /* a user's own points */
    MIMOSM_ORDERED_PAIR, /* two codebooks, in an order that carries the top bit (Type 3) */
    MIMOSM_ORTHOGONAL,   /* a space-time block code, labelled by its variant and then its symbols */
} mimosm_codebook_form;

struct mimosm_codebook {
    mimosm_pool pool;
    char name[MIMOSM_MAX_NAME];
    mimosm_codebook_form form;
    unsigned n_tx, bits, slots;
    double energy;                     /* per slot, before scaling */
    double power[MIMOSM_MAX_ANTENNAS]; /* each antenna's share of it */

    mimosm_layout *layouts;           /* a list, without repeats */
    mimosm_combination *combinations; /* in label order, never growing */
    size_t n_combinations, capacity;
    unsigned selector_bits; /* top label bits, picking the combination */
    uint32_t *by_selector;  /* combination for each such value */
    const uint8_t *relabel; /* label → place in list, or NULL */

    mimosm_complex_double *table;       /* [label][slot][n_tx] */
    mimosm_codebook *parts[2];          /* of an ordered pair */
    const mimosm_orthogonal_code *code; /* 2^selector_bits variants */

    const mimosm_point_set *known_sets[32]; /* made so far, for sharing */
};

/* True if every antenna carries a symbol of its own in every codeword. */
static inline bool mimosm_is_multiplexing(const mimosm_codebook *codebook)
{
    return codebook->n_combinations == 1 && codebook->layouts->n_sets == codebook->n_tx;
}

/* The value of `count` bits, one per byte, most significant first. */
static inline uint32_t mimosm_pack_label(const uint8_t *bits, unsigned count)
{
    uint32_t value = 0;
    for (unsigned i = 0; i < count; i++)
        value = value << 1 | (bits[i] & 1U);
    return value;
}

/* Writes the low `count` bits of `value`, one per byte, most significant first. */
void mimosm_unpack_label(uint64_t value, unsigned count, uint8_t *bits);

/* The unscaled codeword [slot][n_tx] of a label given as one bit per byte. */
void mimosm_codebook_encode(const mimosm_codebook *codebook, const uint8_t *bits,
                            mimosm_complex_double *codeword);

/* All scaled codewords, [label][slot][n_tx]. Returns NULL if memory runs out. */
mimosm_complex_double *mimosm_codebook_tabulate(const mimosm_codebook *codebook, mimosm_pool *pool);

/* Building: add combinations in label order, then finish. A lack of memory on the way is
 * reported by `finish`. */
const mimosm_layout *mimosm_codebook_layout(mimosm_codebook *codebook, unsigned n_sets,
                                            const char *const *set_names, mimosm_spread spread);
void mimosm_codebook_add(mimosm_codebook *codebook, const mimosm_layout *layout,
                         const uint8_t *antennas);
bool mimosm_codebook_finish(mimosm_codebook *codebook, mimosm_error *error);

/* Builds a whole codebook, for which only n_tx is set. */
bool mimosm_codebook_set_code(mimosm_codebook *codebook, mimosm_orthogonal_design design,
                              const char *constellation, mimosm_error *error);

/* Adds the set on antenna 0, then on antenna 1, and so on. */
void mimosm_codebook_add_singles(mimosm_codebook *codebook, const char *set_name);

/* Steps `antennas` to the next choice of `active` out of `n_tx` in lexicographic order. */
void mimosm_first_subset(uint8_t *antennas, unsigned active);
bool mimosm_next_subset(uint8_t *antennas, unsigned active, unsigned n_tx);

/* Builds the codebook whose name starts with "esm-" or "msm-". */
bool mimosm_build_esm(mimosm_codebook *codebook, mimosm_error *error);
