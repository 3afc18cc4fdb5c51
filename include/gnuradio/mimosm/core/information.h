/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The mutual information of a codebook's label bits, for a receiver that knows the channel.
 *
 * It is a mean over seeded draws of label, channel and noise, and has the same value on every
 * processor. So both ends of a link can choose code rates by it. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

/* Each draw has one flat matrix, which stays for a codeword. */
typedef struct {
    const mimosm_codebook *codebook;   /* of up to MIMOSM_MAX_TABLE_BITS bits */
    const mimosm_channel_stats *stats; /* NULL takes the matrices below, at their own scale */
    const mimosm_complex *matrices;    /* [n_matrices][n_rx][n_tx] */
    size_t n_matrices;
    int n_rx;
    /* Draws; 0 is 32,768, and fewer above 8 bits. A bit's standard error is below 0.5/√samples. */
    int samples;
} mimosm_information_config;

/* The arrays have the label's most significant bit first. */
typedef struct {
    double capacity; /* bits per channel use, with equally likely labels: the limit of any code */
    double one_pass; /* the limit of one code over all bits, behind one pass of a detector */
    double levels[MIMOSM_MAX_TABLE_BITS]; /* of each bit, given those before it; they sum to the
                                             first */
    double alone[MIMOSM_MAX_TABLE_BITS];  /* of each bit by itself; they sum to the second */
} mimosm_information;

/* `snr_db` is from −60 to 60. */
MIMOSM_API bool mimosm_label_information(const mimosm_information_config *config, double snr_db,
                                         mimosm_information *information, mimosm_error *error);

/* The least SNR, in steps of 1/64 dB, at which the capacity, or else the limit of one pass, is
 * `rate` times the bits of a label. */
MIMOSM_API bool mimosm_snr_limit(const mimosm_information_config *config, double rate,
                                 bool one_pass, double *snr_db, mimosm_error *error);

MIMOSM_END_C
