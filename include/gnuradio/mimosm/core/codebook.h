/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A codebook: what is sent for each label. Its mean energy per channel use is 1.
 * Cheng 2016, chapter 6, for enhanced spatial modulation. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_MAX_SLOTS = 16,
    MIMOSM_MAX_TABLE_BITS = 16, /* for a codebook made from points */
};

typedef struct mimosm_codebook mimosm_codebook;

/* `name` is in any letter case: "esm-4tx8b", "sm-4tx-16qam", "smx-2tx-qpsk", … */
MIMOSM_API mimosm_codebook *mimosm_codebook_create(const char *name, mimosm_error *error);

/* `points` is [label][slot][n_tx]: a power of two of distinct codewords, at any scale. */
MIMOSM_API mimosm_codebook *mimosm_codebook_from_points(const mimosm_complex_double *points,
                                                        size_t size, int slots, int n_tx,
                                                        mimosm_error *error);

MIMOSM_API void mimosm_codebook_destroy(mimosm_codebook *codebook);

/* In lower case; "custom" for a codebook made from points. */
MIMOSM_API const char *mimosm_codebook_name(const mimosm_codebook *codebook);
MIMOSM_API int mimosm_codebook_n_tx(const mimosm_codebook *codebook);
/* Bits per codeword. */
MIMOSM_API int mimosm_codebook_bits(const mimosm_codebook *codebook);
/* Channel uses per codeword. */
MIMOSM_API int mimosm_codebook_slots(const mimosm_codebook *codebook);
/* The symbols in a codeword of an orthogonal code, and 0 for other codebooks. */
MIMOSM_API int mimosm_codebook_code_symbols(const mimosm_codebook *codebook);
/* Mean energy per channel use before scaling, with QAM at odd coordinates. */
MIMOSM_API double mimosm_codebook_grid_energy(const mimosm_codebook *codebook);

/* Writes [slot][n_tx]. Label bits beyond the 64 given are 0. */
MIMOSM_API void mimosm_codebook_codeword(const mimosm_codebook *codebook, uint64_t label,
                                         mimosm_complex_double *codeword);

/* The names of the enhanced and multistream schemes for up to 8 antennas; NULL after the last. */
MIMOSM_API const char *mimosm_codebook_listed_name(unsigned index);

MIMOSM_END_C
