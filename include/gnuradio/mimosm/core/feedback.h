/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a transmitter gets to know of the channel: snapshots of it, thinned, rounded and late.
 *
 * A snapshot is one matrix H[rx][tx] for each subcarrier. The first of every `period` becomes an
 * update, which comes into force `delay` snapshots later. Updates count from 1. One that is 0 or
 * not finite is left out, and its number with it. */
#pragma once

#include <gnuradio/mimosm/core/precoder_codebook.h>

MIMOSM_BEGIN_C

/* For the word W, with λ the eigenvalues of (HW)ᴴHW and ρ = 1/(streams·noise_var). */
typedef enum {
    MIMOSM_SELECT_MMSE,  /* the least Σ 1/(1 + ρλ) */
    MIMOSM_SELECT_MSV,   /* the largest least λ */
    MIMOSM_SELECT_MMI,   /* the largest Π(1 + ρλ) */
    MIMOSM_SELECT_OSTBC, /* the largest Σλ */
} mimosm_selection_rule;

typedef struct {
    int n_tx, n_rx;
    int period;      /* from 1 */
    int delay;       /* from 0 */
    int bits;        /* per real part, within the update's peak: 1..16, or 0 for floats */
    int subcarriers; /* 1..65536 */
    /* With it, an update names words in place of H, and the fields below count. */
    const mimosm_precoder_codebook *codebook;
    mimosm_selection_rule rule;
    double noise_var;
    int group;        /* subcarriers per word; it divides their number */
    bool interpolate; /* see mimosm_precoder_codebook_expand */
} mimosm_feedback_config;

typedef struct {
    uint64_t number;
    mimosm_complex *matrices; /* for each subcarrier: H, or the precoder */
    uint16_t *indices;        /* for each group; NULL without a codebook */
    uint8_t *turns;           /* the same; NULL without interpolation */
} mimosm_update;

typedef struct mimosm_feedback mimosm_feedback;

MIMOSM_API mimosm_feedback *mimosm_feedback_create(const mimosm_feedback_config *config,
                                                   mimosm_error *error);

/* Takes one snapshot. Returns the update that comes into force with it, or NULL. */
MIMOSM_API const mimosm_update *mimosm_feedback_push(mimosm_feedback *feedback,
                                                     const mimosm_complex *csi);

/* Before the first update, the number is 0 and the matrices are ones on the diagonal. */
MIMOSM_API const mimosm_update *mimosm_feedback_in_force(const mimosm_feedback *feedback);

MIMOSM_API bool mimosm_feedback_set_noise_var(mimosm_feedback *feedback, double noise_var,
                                              mimosm_error *error);
MIMOSM_API void mimosm_feedback_reset(mimosm_feedback *feedback);
MIMOSM_API void mimosm_feedback_destroy(mimosm_feedback *feedback);

MIMOSM_END_C
