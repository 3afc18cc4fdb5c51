/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A space-time trellis code. Each step takes `bits` bits, the first one most significant, and sends
 * a codeword. A packet starts in state 0, and its tail leads back there.
 * Li 2006, chapters 4 and 5; Coluccia 2009, sections 2.3 and 3.3. */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_MAX_STATES = 256,
    MIMOSM_MAX_STEP_BITS = 4,
    MIMOSM_MAX_TRELLIS_ANTENNAS = 8,
    MIMOSM_MAX_TAIL = 64,
    MIMOSM_MAX_PACKET = 65536, /* steps */
};

/* Over all pairs of paths that part and meet again. Each antenna's mean energy counts as 1. */
typedef struct {
    int hamming;    /* the least number of steps in which they differ */
    double product; /* the least product of squared distances, among the pairs with that number */
    double free;    /* the least sum of squared distances */
    bool periodic;  /* some periodic inputs share one output, so the data should be scrambled */
} mimosm_trellis_distances;

/* It belongs to its mimosm_trellis_code. */
typedef struct {
    const char *name;
    bool repaired; /* the source's print has been corrected */
    bool doubtful; /* it may still differ from the code that was meant */
    int n_tx, bits, slots, states, tail;
    int n_labels;                         /* distinct codewords */
    const uint16_t *next_states, *labels; /* [state][input] */
    const mimosm_complex_double *points;  /* [label][slot][n_tx], with unit mean energy per slot */
    int columns;                          /* of the generator; 0 without one */
    const int *generator;                 /* [n_tx][columns] */
    mimosm_trellis_distances distances;
} mimosm_trellis_code_values;

typedef struct {
    int states, inputs;     /* the latter is 2, 4, 8 or 16 */
    const int *next_states; /* [state][input] */
    /* With a codebook, its labels as [state][input]. Otherwise [state][input][n_tx], and the
     * value c is sent as exp(j·2π·c/order). */
    const int *labels;
    const mimosm_codebook *codebook; /* needed during the call only */
    int n_tx, order;
    int tail; /* at least this many steps */
} mimosm_trellis_table;

typedef struct mimosm_trellis_code mimosm_trellis_code;

/* A listed name such as "qpsk-8-pcsi", or a generator with one group of digits for each antenna, as
 * in "20122 22210" or "8psk-424243-420014". All three ways refuse a catastrophic code. */
MIMOSM_API mimosm_trellis_code *mimosm_trellis_code_create(const char *name, mimosm_error *error);

/* `generator` is [n_tx][columns], modulo the PSK's `order` of 2, 4, 8 or 16. The columns run by lag
 * and then by input, and the last inputs have the longest memory. */
MIMOSM_API mimosm_trellis_code *mimosm_trellis_code_from_generator(const int *generator, int n_tx,
                                                                   int columns, int order,
                                                                   mimosm_error *error);
MIMOSM_API mimosm_trellis_code *mimosm_trellis_code_from_table(const mimosm_trellis_table *table,
                                                               mimosm_error *error);

MIMOSM_API const mimosm_trellis_code_values *
mimosm_trellis_code_get(const mimosm_trellis_code *code);
MIMOSM_API void mimosm_trellis_code_destroy(mimosm_trellis_code *code);

/* NULL after the last. */
MIMOSM_API const char *mimosm_trellis_code_listed_name(unsigned index);
/* The order of "bpsk", "qpsk", "4psk", "8psk" or "16psk"; otherwise 0. */
MIMOSM_API int mimosm_trellis_psk_order(const char *modulation, mimosm_error *error);

MIMOSM_END_C
