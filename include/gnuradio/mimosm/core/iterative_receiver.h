/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Iterative detection and decoding: a detector and the LDPC decoder take turns, and each gives the
 * other its soft bits. The transmitter is an LDPC encoder and a mapper.
 *
 * The receiver works on units: the fewest blocks that fill whole codewords, and whole frames of a
 * grid. A unit stops once all its blocks pass their checks, and its result does not depend on the
 * other units of the call. Several decode side by side, so pass many at once. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/codebook.h>
#include <gnuradio/mimosm/core/ldpc.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

/* All but ML need spatial multiplexing. They have the defaults of their own blocks. */
typedef enum {
    MIMOSM_ITERATE_ML,
    MIMOSM_ITERATE_MMSE_PIC,
    MIMOSM_ITERATE_EP,
    MIMOSM_ITERATE_KBEST,
} mimosm_iterated_detector;

typedef struct {
    const mimosm_codebook *codebook;
    const mimosm_ldpc_code *code;
    int n_rx;         /* 1..64 */
    double noise_var; /* per antenna; above 0 */
    int64_t hold;     /* channel uses per matrix; 0 is for ever */
    mimosm_iterated_detector detector;
    int passes;     /* the most, 1..100 */
    int iterations; /* of the decoder in each pass, 1..255 */
    /* Each stream of spatial multiplexing sends blocks of its own, as the users of an uplink do.
     * The output has a block of each stream in turn. */
    bool per_stream;
    /* With both, it estimates the channel again after each pass, from a frame's pilots and decoded
     * data. The inputs then cover every element, and `hold` is 1. */
    const mimosm_pilot_grid *grid;
    const mimosm_channel_stats *stats; /* needed during `create` only */
} mimosm_iterative_config;

typedef struct {
    size_t uses;   /* pilots included */
    size_t blocks; /* each of the code's k bits */
} mimosm_iterative_unit;

typedef struct mimosm_iterative_receiver mimosm_iterative_receiver;

MIMOSM_API mimosm_iterative_receiver *
mimosm_iterative_receiver_create(const mimosm_iterative_config *config, mimosm_error *error);
MIMOSM_API mimosm_iterative_unit
mimosm_iterative_receiver_unit(const mimosm_iterative_receiver *receiver);

/* Takes `count` units. The other arguments are those of mimosm_multilevel_receiver_process. */
MIMOSM_API void mimosm_iterative_receiver_process(mimosm_iterative_receiver *receiver,
                                                  const mimosm_complex *const *rx,
                                                  const mimosm_complex *csi, const float *variances,
                                                  uint8_t *bits, uint8_t *ok, size_t count);

/* Passes over channel uses without decoding, to realign with the units. */
MIMOSM_API void mimosm_iterative_receiver_skip(mimosm_iterative_receiver *receiver,
                                               const mimosm_complex *csi, size_t uses);
MIMOSM_API bool mimosm_iterative_receiver_set_noise_var(mimosm_iterative_receiver *receiver,
                                                        double noise_var, mimosm_error *error);
MIMOSM_API void mimosm_iterative_receiver_reset(mimosm_iterative_receiver *receiver);
MIMOSM_API void mimosm_iterative_receiver_destroy(mimosm_iterative_receiver *receiver);

MIMOSM_END_C
