/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Multilevel coding: each bit of the label has an LDPC code of its own, and the receiver decodes
 * these levels in turn, most significant first, each with the earlier ones known.
 *
 * Bits are one per byte. `count` counts blocks, and a block's result does not depend on the others
 * of the call. Several blocks decode side by side, so pass many at once. */
#pragma once

#include <gnuradio/mimosm/core/information.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MULTILEVEL_MIN_CODEWORDS = 64, MIMOSM_MULTILEVEL_MAX_CODEWORDS = 8192 };

typedef struct {
    mimosm_information_config link; /* the codebook, and what the channel is like */
    double rate;                    /* data bits over label bits, 0.05..0.9 */
    int uses;                       /* channel uses of a block: whole codewords, 64..8192 of them */
} mimosm_multilevel_config;

typedef struct {
    const mimosm_codebook *codebook;
    int uses;
    int k;                            /* data bits of a block */
    int sent;                         /* its label bits */
    int sizes[MIMOSM_MAX_TABLE_BITS]; /* the data bits of each level; one with 0 sends known bits */
} mimosm_multilevel_values;

typedef struct mimosm_multilevel_code mimosm_multilevel_code;

/* Shares the data among the levels by their information, with the same result on every processor.
 */
MIMOSM_API mimosm_multilevel_code *
mimosm_multilevel_code_create(const mimosm_multilevel_config *config, mimosm_error *error);
/* With sizes that are known already, one for each bit of the label. This takes far less time. */
MIMOSM_API mimosm_multilevel_code *
mimosm_multilevel_code_from_sizes(const mimosm_codebook *codebook, int uses, const int *sizes,
                                  mimosm_error *error);
MIMOSM_API const mimosm_multilevel_values *
mimosm_multilevel_code_values(const mimosm_multilevel_code *code);
MIMOSM_API void mimosm_multilevel_code_destroy(mimosm_multilevel_code *code);

typedef struct mimosm_multilevel_encoder mimosm_multilevel_encoder;

MIMOSM_API mimosm_multilevel_encoder *
mimosm_multilevel_encoder_create(const mimosm_multilevel_code *code, mimosm_error *error);
/* bits[count][k] gives labels[count][sent], for a mapper. They are interleaved and scrambled. */
MIMOSM_API void mimosm_multilevel_encoder_process(mimosm_multilevel_encoder *encoder,
                                                  const uint8_t *bits, uint8_t *labels,
                                                  size_t count);
MIMOSM_API void mimosm_multilevel_encoder_destroy(mimosm_multilevel_encoder *encoder);

typedef struct {
    const mimosm_multilevel_code *code;
    int n_rx;         /* 1..64 */
    double noise_var; /* per antenna; above 0 */
    int64_t hold;     /* channel uses per matrix; 0 is for ever */
    int iterations;   /* the most for each level, 1..255 */
} mimosm_multilevel_receiver_config;

typedef struct mimosm_multilevel_receiver mimosm_multilevel_receiver;

MIMOSM_API mimosm_multilevel_receiver *
mimosm_multilevel_receiver_create(const mimosm_multilevel_receiver_config *config,
                                  mimosm_error *error);

/* Reads count × uses samples of each antenna, and in `csi` a matrix for each hold that begins
 * within them. `variances` is NULL, or has for each use those of the errors of an estimated matrix,
 * [n_rx][n_tx]. Their mean then adds to the noise. A codeword with NaN, infinity or silence is
 * erased.
 *
 * Writes bits[count][k], and unless it is NULL ok[count]: 1 if the checks of all levels hold. */
MIMOSM_API void mimosm_multilevel_receiver_process(mimosm_multilevel_receiver *receiver,
                                                   const mimosm_complex *const *rx,
                                                   const mimosm_complex *csi,
                                                   const float *variances, uint8_t *bits,
                                                   uint8_t *ok, size_t count);

/* Passes over channel uses without decoding, to realign with the blocks. */
MIMOSM_API void mimosm_multilevel_receiver_skip(mimosm_multilevel_receiver *receiver,
                                                const mimosm_complex *csi, size_t uses);
MIMOSM_API bool mimosm_multilevel_receiver_set_noise_var(mimosm_multilevel_receiver *receiver,
                                                         double noise_var, mimosm_error *error);
MIMOSM_API void mimosm_multilevel_receiver_reset(mimosm_multilevel_receiver *receiver);
MIMOSM_API void mimosm_multilevel_receiver_destroy(mimosm_multilevel_receiver *receiver);

MIMOSM_END_C
