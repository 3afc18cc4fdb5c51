/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The channel codes of the adaptive format, with its interleaving and scrambling. */
#pragma once

#include "packet/adaptive_layout.h"

#include <gnuradio/mimosm/core/convolutional.h>
#include <gnuradio/mimosm/core/ldpc.h>
#include <gnuradio/mimosm/core/multilevel.h>

/* One of the last two is there. */
typedef struct {
    mimosm_ldpc_code *code;
    mimosm_ldpc_encoder *encoder;
    mimosm_ldpc_decoder *decoder;
} adaptive_ldpc;

typedef struct {
    mimosm_multilevel_code *code;
    mimosm_multilevel_encoder *encoder;
    mimosm_multilevel_receiver *receiver;
} adaptive_multilevel;

typedef struct {
    const mimosm_burst_format *format;
    int n_rx; /* 0 in a transmitter */
    mimosm_convolutional *header_code, *convolutional;
    adaptive_ldpc ldpc[ADAPTIVE_CODINGS][ADAPTIVE_LDPC_SIZES];
    adaptive_multilevel multilevel[MIMOSM_ADAPTIVE_MAX_CODEBOOKS][ADAPTIVE_CODINGS];
    uint8_t *flips;
    uint8_t *bits;  /* the data, one per byte */
    uint8_t *coded; /* in the code's order */
    float *soft;    /* the same */
    int8_t *levels; /* the same, before puncturing */
} adaptive_coder;

/* After a failure too, it must be freed. */
bool mimosm_adaptive_coder_init(adaptive_coder *coder, mimosm_pool *pool,
                                const mimosm_burst_format *format, int n_rx, mimosm_error *error);
/* Builds the codes of a mode, unless they are there. */
bool mimosm_adaptive_coder_prepare(adaptive_coder *coder, mimosm_adaptive_mode mode,
                                   mimosm_error *error);
void mimosm_adaptive_coder_free(const adaptive_coder *coder);

/* Writes the QPSK of all its symbols. */
void mimosm_adaptive_encode_header(const adaptive_coder *coder, const adaptive_header *header,
                                   mimosm_complex *elements);

typedef enum { ADAPTIVE_GOOD, ADAPTIVE_DAMAGED, ADAPTIVE_FOREIGN } adaptive_verdict;

/* Two soft bits for each element. A good header may still have no plan. */
adaptive_verdict mimosm_adaptive_decode_header(const adaptive_coder *coder, const float *soft,
                                               adaptive_header *header);

/* From a burst's bytes to its labels, and from their soft bits to coder->bits. */
void mimosm_adaptive_encode(const adaptive_coder *coder, const adaptive_header *header,
                            const adaptive_plan *plan, const uint8_t *bytes, uint8_t *labels);
void mimosm_adaptive_decode(const adaptive_coder *coder, const adaptive_header *header,
                            const adaptive_plan *plan, const float *soft);

/* Nearly Gaussian with the variance 1, and the same on every processor. */
void mimosm_adaptive_draw(uint32_t seed, size_t count, mimosm_complex *values);
