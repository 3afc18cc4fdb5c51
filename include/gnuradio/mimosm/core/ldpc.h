/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The LDPC code of 5G NR with its rate matching: 3GPP TS 38.212, 5.2.2, 5.3.2, 5.4.2 and 7.2.
 *
 * Bits are one per byte, and soft bits are ln P(1)/P(0) on their true scale. `count` counts blocks
 * of k payload bits, which lie back to back. A block's result depends neither on the other blocks
 * of the call nor on the instruction set. Short blocks run side by side, so pass many at once. */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_LDPC_MAX_K = 8448,          /* of one code block */
    MIMOSM_LDPC_MAX_PAYLOAD = 1 << 21, /* of a transport block */
    MIMOSM_LDPC_MAX_E = 1 << 23,       /* over all transmissions */
    MIMOSM_LDPC_MAX_QM = 1024,
    MIMOSM_LDPC_MAX_TRANSMISSIONS = 16,
    MIMOSM_LDPC_MAX_ITERATIONS = 255,
};

typedef struct mimosm_ldpc_code mimosm_ldpc_code;

/* {.k = 512, .e = 1024, .qm = 1} is a complete bare code. */
typedef struct {
    int k;  /* payload bits: 1..8448, or more in a transport block */
    int e;  /* sent bits of one transmission; a multiple of qm·layers */
    int qm; /* bits per symbol, for the interleaver; 1 is none */
    /* The redundancy version, 0..3, of each transmission. They are sent one after the other. */
    int rv[MIMOSM_LDPC_MAX_TRANSMISSIONS];
    int transmissions; /* 0 counts as 1 */
    /* NULL for NR's order, or the place in each group of qm bits that takes NR's bit 0, 1, …
     * The first of them get the payload, so they should be the most reliable. */
    const int *order;
    int graph; /* 1 or 2; 0 chooses by the size and the rate */
    int n_cb;  /* the length of a limited buffer, per code block; 0 is no limit */

    bool transport; /* adds the CRCs, and cuts the payload into code blocks */
    double rate;    /* the target rate, which chooses the graph; 0 is k/e */
    int layers;     /* code blocks get multiples of qm·layers bits; 0 counts as 1 */
} mimosm_ldpc_config;

typedef struct {
    mimosm_ldpc_config config; /* with the graph, n_cb, order and the other defaults filled in */
    int sent;                  /* e·transmissions */
    int z;                     /* the lifting size */
    int code_blocks;           /* per payload */
    int block_bits;            /* K: the information bits of a code block, with its CRCs */
    int length;                /* 68z or 52z: a whole codeword, with fillers and unsent bits */
} mimosm_ldpc_values;

MIMOSM_API mimosm_ldpc_code *mimosm_ldpc_code_create(const mimosm_ldpc_config *config,
                                                     mimosm_error *error);
MIMOSM_API const mimosm_ldpc_values *mimosm_ldpc_code_values(const mimosm_ldpc_code *code);
MIMOSM_API void mimosm_ldpc_code_destroy(mimosm_ldpc_code *code);

/* The largest payload that `config` could have in place of its k, up to that k; 0 if none. */
MIMOSM_API int mimosm_ldpc_fit(const mimosm_ldpc_config *config);

/* The `order` for a codebook, with qm as its bits: the label bits by falling mutual information.
 * It is the same on every processor, and maps QAM as NR does. */
MIMOSM_API bool mimosm_ldpc_label_order(const mimosm_codebook *codebook, int *order,
                                        mimosm_error *error);

/* A modulation and coding scheme of TS 38.214, 5.1.3.1. The tables are 1 to 4. */
MIMOSM_API bool mimosm_ldpc_mcs(int table, int index, int *qm, double *rate, mimosm_error *error);

typedef struct mimosm_ldpc_encoder mimosm_ldpc_encoder;

MIMOSM_API mimosm_ldpc_encoder *mimosm_ldpc_encoder_create(const mimosm_ldpc_code *code,
                                                           mimosm_error *error);
/* bits[count][k] gives sent[count][transmissions][e]. */
MIMOSM_API void mimosm_ldpc_encoder_process(mimosm_ldpc_encoder *encoder, const uint8_t *bits,
                                            uint8_t *sent, size_t count);
/* One transmission, sent[count][e], of any version 0..3 in place of the code's. */
MIMOSM_API void mimosm_ldpc_encoder_transmit(mimosm_ldpc_encoder *encoder, const uint8_t *bits,
                                             int rv, uint8_t *sent, size_t count);
MIMOSM_API void mimosm_ldpc_encoder_destroy(mimosm_ldpc_encoder *encoder);

/* Layered offset min-sum on 8 bits. NaN counts as an erasure, and infinity as a large value. */
typedef struct mimosm_ldpc_decoder mimosm_ldpc_decoder;

typedef struct {
    int iterations;  /* 1..255, in each call */
    bool early_stop; /* a block stops once it passes all its checks */
    int kept_blocks; /* the largest count that `resume` may have; 0 if it is not used */
} mimosm_ldpc_decoder_config;

/* Any of these may be NULL. */
typedef struct {
    uint8_t *bits; /* [count][k] */
    /* [count]: 1 if the checks hold, or in a transport block the CRCs, and no bit is undecided */
    uint8_t *ok;
    float *extrinsic;    /* [count][sent]: what all other soft bits say of each sent bit */
    float *totals;       /* [count][sent]: that plus its own soft bit, which counts up to ±128 */
    uint8_t *iterations; /* [count]: those that ran, for the slowest code block */
} mimosm_ldpc_outputs;

MIMOSM_API mimosm_ldpc_decoder *mimosm_ldpc_decoder_create(const mimosm_ldpc_code *code,
                                                           const mimosm_ldpc_decoder_config *config,
                                                           mimosm_error *error);
/* Decodes soft[count][transmissions][e]. No output may overlap `soft`. */
MIMOSM_API void mimosm_ldpc_decoder_process(mimosm_ldpc_decoder *decoder, const float *soft,
                                            size_t count, const mimosm_ldpc_outputs *outputs);
/* Goes on with the blocks of the last `process` or `resume`: the new soft bits replace the old,
 * and the check messages stay. Returns false, and does nothing, unless that call had the same
 * count, and the count is at most kept_blocks. */
MIMOSM_API bool mimosm_ldpc_decoder_resume(mimosm_ldpc_decoder *decoder, const float *soft,
                                           size_t count, const mimosm_ldpc_outputs *outputs);

/* The largest of these soft bits, if they look like symbols or hard decisions that are too small
 * for the decoder, and otherwise 0. True soft bits that are so small differ more in size. */
MIMOSM_API float mimosm_ldpc_too_small(const float *soft, size_t count);

/* Retransmissions on demand. The caller keeps buffers[count][code_blocks][length], at first zero.
 * `combine` adds one transmission, soft[count][e], of any version 0..3. Codes that differ only in
 * e, rv, qm and order may share a buffer, if they have the same graph. */
MIMOSM_API void mimosm_ldpc_decoder_combine(mimosm_ldpc_decoder *decoder, const float *soft, int rv,
                                            float *buffers, size_t count);
/* Decodes what the buffers hold. It gives neither `extrinsic` nor `totals`. */
MIMOSM_API void mimosm_ldpc_decoder_process_combined(mimosm_ldpc_decoder *decoder,
                                                     const float *buffers, size_t count,
                                                     const mimosm_ldpc_outputs *outputs);
MIMOSM_API void mimosm_ldpc_decoder_destroy(mimosm_ldpc_decoder *decoder);

MIMOSM_END_C
