/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counts the bits and codewords that differ between two streams, and reports running rates. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

typedef struct {
    int bits_per_codeword; /* 1..65536 */
    int64_t period;        /* codewords per report, 1..2^31−1 */
    int window;            /* periods in a rate; 0 is all */
} mimosm_error_rate_config;

typedef struct {
    uint64_t bits, bit_errors;
    uint64_t codewords, codeword_errors;
    uint64_t bit_errors_squared; /* each codeword's count squared, summed */
} mimosm_error_counts;

typedef struct mimosm_error_rate mimosm_error_rate;

MIMOSM_API mimosm_error_rate *mimosm_error_rate_create(const mimosm_error_rate_config *config,
                                                       mimosm_error *error);

/* Compares the lowest bit of each byte. Each period that ends within these codewords adds one
 * value to each rate array that is not NULL. Returns the number of such periods. */
MIMOSM_API size_t mimosm_error_rate_process(mimosm_error_rate *counter, const uint8_t *sent,
                                            const uint8_t *received, size_t codewords,
                                            float *bit_error_rate, float *codeword_error_rate);

/* The totals since the start, an unfinished period included. */
MIMOSM_API mimosm_error_counts mimosm_error_rate_counts(const mimosm_error_rate *counter);

MIMOSM_API void mimosm_error_rate_reset(mimosm_error_rate *counter);
MIMOSM_API void mimosm_error_rate_destroy(mimosm_error_rate *counter);

MIMOSM_END_C
