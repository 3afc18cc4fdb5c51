/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Union bounds on the error rates of ML detection in i.i.d. Rayleigh fading, with one channel
 * matrix per codeword, known to the receiver. Cheng 2016, equations 6.11 and 6.12. */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

typedef enum { MIMOSM_CODEWORD_ERROR_RATE, MIMOSM_BIT_ERROR_RATE } mimosm_error_rate_kind;

/* Writes one bound for each of the `count` values of `snr_db`. A bound may exceed 1.
 *
 * Every pair of codewords is visited, so a codebook may have up to 16 bits, or 10 if it spans
 * several slots. The ESM Type 3 codebooks have a bound on the codeword error rate only. */
MIMOSM_API bool mimosm_union_bound(const mimosm_codebook *codebook, int n_rx,
                                   mimosm_error_rate_kind kind, const double *snr_db, size_t count,
                                   double *bounds, mimosm_error *error);

typedef struct {
    const mimosm_codebook *codebook; /* of one slot and up to 12 bits */
    int n_rx;
    mimosm_error_rate_kind kind;
    size_t count;
    const double *snr_db, *error_var; /* `count` of each; the latter per entry of H */
    bool approximate; /* the form of Karim 2019, which is exact only without error */
} mimosm_mismatch;

/* The same for a detector that knows H plus an independent Gaussian error. It does not bound a
 * decision-directed receiver, whose wrong locks are not Gaussian. */
MIMOSM_API bool mimosm_mismatched_union_bound(const mimosm_mismatch *config, double *bounds,
                                              mimosm_error *error);

MIMOSM_END_C
