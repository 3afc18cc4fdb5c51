/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Convolutional codes of constraint length 7, with a Viterbi decoder. The modem, 802.11 and LTE all
 * use them. The decoder works in integers, so it gives the same bits on every processor. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

MIMOSM_BEGIN_C

enum { MIMOSM_CONVOLUTIONAL_TAIL = 6 };

typedef struct {
    /* As standards give them in octal, with the newest bit highest: 0133, 0171. Each has its first
     * and its last tap. A third one that is not 0 makes the rate 1/3. */
    int generators[3];
    int max_bits; /* of a block, without its tail: 1..2^25 */
    /* The encoder starts in the state in which it will end, and a block needs 6 bits or more.
     * Otherwise it starts at 0, and appends a tail of zeros. */
    bool tail_biting;
    /* At rate 1/2, rounds the branch metrics to 6 bits as gr-fec's decoder does, whose bytes are
     * the levels plus 128. That costs a little, and gives the same errors as it. */
    bool like_gr_fec;
} mimosm_convolutional_config;

typedef struct mimosm_convolutional mimosm_convolutional;

MIMOSM_API mimosm_convolutional *
mimosm_convolutional_create(const mimosm_convolutional_config *config, mimosm_error *error);

/* `count` bits, one per byte, give the generators' outputs in turn for each of them and the tail.
 */
MIMOSM_API void mimosm_convolutional_encode(const mimosm_convolutional *code, const uint8_t *bits,
                                            size_t count, uint8_t *coded);

/* Soft bits of any scale to the decoder's levels. NaN gives 0. */
MIMOSM_API void mimosm_convolutional_quantise(const mimosm_convolutional *code, const float *soft,
                                              size_t count, int8_t *levels);

/* Gives `count` bits, up to max_bits. There is a level for each bit that the encoder writes: it is
 * positive for a 1, and 0 for a bit that was not sent. */
MIMOSM_API void mimosm_convolutional_decode(mimosm_convolutional *code, const int8_t *levels,
                                            size_t count, uint8_t *bits);

MIMOSM_API void mimosm_convolutional_destroy(mimosm_convolutional *code);

MIMOSM_END_C
