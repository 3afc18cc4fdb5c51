/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Picks a precoder from a codebook of rotated DFT beams. Cheng 2016, section 3.3.
 *
 * Word v is the n_tx × streams matrix F[i,c] = exp(j2π·i·(v/words − c/n_tx))/√n_tx. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

typedef struct {
    int n_tx;
    int words;   /* 1..65536 */
    int streams; /* 1..n_tx, and at most 16 */
    int n_rx;    /* for the search, at least `streams`; 0 if there is none */
    /* Added to a direction. NULL is (streams − 1)/(2·n_tx), which centres the beams on it. */
    const double *offset;
} mimosm_beam_config;

typedef struct mimosm_beam_selector mimosm_beam_selector;

MIMOSM_API mimosm_beam_selector *mimosm_beam_selector_create(const mimosm_beam_config *config,
                                                             mimosm_error *error);

/* round((direction + offset)·words) mod words, or −1 if the direction is not finite. */
MIMOSM_API int mimosm_beam_for_direction(const mimosm_beam_selector *selector, float direction);

/* The word with the largest least singular value of H·F, or −1 if H is 0 or not finite. */
MIMOSM_API int mimosm_beam_for_channel(mimosm_beam_selector *selector, const mimosm_complex *csi);

/* Writes F row by row. */
MIMOSM_API void mimosm_beam_precoder(const mimosm_beam_selector *selector, int word,
                                     mimosm_complex *precoder);
MIMOSM_API void mimosm_beam_selector_destroy(mimosm_beam_selector *selector);

MIMOSM_END_C
