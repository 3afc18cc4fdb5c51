/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Precoders that a few bits of feedback can name. Fu 2009, chapter 5.
 *
 * Word i is W[v,c] = exp(j2π(i·phases[v]/size + v·c/n_tx))/√n_tx. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>

MIMOSM_BEGIN_C

/* Between two words, with s the singular values of their product. */
typedef enum {
    MIMOSM_DISTANCE_PROJECTION,   /* √(1 − least s²), for the rules MMSE and MSV */
    MIMOSM_DISTANCE_CHORDAL,      /* √Σ(1 − s²), for orthogonal codes */
    MIMOSM_DISTANCE_FUBINI_STUDY, /* arccos Πs, for the mutual information */
} mimosm_subspace_distance;

typedef struct {
    int n_tx;    /* 2..16 */
    int streams; /* 1..n_tx − 1 */
    int size;    /* 2..4096 */
    mimosm_subspace_distance distance;
    /* n_tx of them. NULL searches for the largest least distance: through all, while there are at
     * most 2^18 choices (2^13 beyond two streams), and otherwise through that many fixed random
     * ones. */
    const int *phases;
    /* Weights the words by the root of this transmit correlation, with ‖W‖² kept. May be NULL. */
    const mimosm_channel_stats *stats;
} mimosm_precoder_codebook_config;

/* It belongs to its codebook. */
typedef struct {
    int n_tx, streams, size;
    const int *phases;
    double distance;             /* the least one, before any weighting */
    const mimosm_complex *words; /* [size][n_tx][streams] */
} mimosm_precoder_codebook_values;

typedef struct mimosm_precoder_codebook mimosm_precoder_codebook;

MIMOSM_API mimosm_precoder_codebook *
mimosm_precoder_codebook_create(const mimosm_precoder_codebook_config *config, mimosm_error *error);
MIMOSM_API const mimosm_precoder_codebook_values *
mimosm_precoder_codebook_get(const mimosm_precoder_codebook *codebook);
MIMOSM_API void mimosm_precoder_codebook_destroy(mimosm_precoder_codebook *codebook);

/* The precoders of `subcarriers` subcarriers, from an index for each `group` of them. Without
 * `turns` a group holds its word. With them, the words stand at the groups' middles, and the
 * precoders between are the Gram-Schmidt form of (1 − c)·W + c·j^turn·(next W), the last group
 * leading back to the first. */
MIMOSM_API void mimosm_precoder_codebook_expand(const mimosm_precoder_codebook *codebook,
                                                const uint16_t *indices, const uint8_t *turns,
                                                size_t subcarriers, size_t group,
                                                mimosm_complex *precoders);

MIMOSM_END_C
