/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What lies between a channel code and the codewords of a burst. */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>

MIMOSM_BEGIN_C

/* Rate matching, interleaving and scrambling in one table. */
typedef struct {
    int coded, sent;  /* bits from the code, and on the air; those to spare are repetitions */
    const char *kept; /* a pattern of '1' and '0' that punctures the code, such as "1110" */
} mimosm_bit_plan_config;

typedef struct mimosm_bit_plan mimosm_bit_plan;

MIMOSM_API mimosm_bit_plan *mimosm_bit_plan_create(const mimosm_bit_plan_config *config,
                                                   mimosm_error *error);

/* `variant` picks the scrambling, so that a packet which is sent again looks different. */
MIMOSM_API void mimosm_bit_plan_spread(const mimosm_bit_plan *plan, const uint8_t *coded,
                                       uint8_t variant, uint8_t *sent);
/* Soft bits to the bytes of gr-fec's decoders: 128 and above is a 1. They are scaled down if they
 * are large, so any scale from that of true soft bits up will do. */
MIMOSM_API void mimosm_bit_plan_gather(mimosm_bit_plan *plan, const float *soft, uint8_t variant,
                                       uint8_t *coded);
MIMOSM_API void mimosm_bit_plan_destroy(mimosm_bit_plan *plan);

/* The most significant bit comes first. `pack` reads bit number `place` of each byte. */
MIMOSM_API void mimosm_unpack_bits(const uint8_t *bytes, size_t count, uint8_t *bits);
MIMOSM_API void mimosm_pack_bits(const uint8_t *bits, unsigned place, size_t count, uint8_t *bytes);

/* A header is QPSK, from one antenna after the other, so that it needs no MIMO detector and no
 * precoder. These write and read `uses` channel uses from sample `first` on. */
MIMOSM_API void mimosm_header_map(const uint8_t *bits, size_t n_tx, size_t uses,
                                  mimosm_complex *const *tx, size_t first);
/* For a noise variance of 1. `gains` gets each use's SNR. */
MIMOSM_API void mimosm_header_demap(const mimosm_complex *const *rx, const mimosm_complex *csi,
                                    size_t n_tx, size_t n_rx, size_t first, size_t uses,
                                    float *soft, float *gains);
/* The EVM in dB of what mimosm_header_demap gave, if `bits` were sent. */
MIMOSM_API float mimosm_header_evm(const float *soft, const float *gains, const uint8_t *bits,
                                   size_t uses);

/* The error vector magnitude of each stream: what the decided codewords leave of the samples,
 * through the MMSE equaliser, over that stream's power. The noise variance must be near 1. */
typedef struct mimosm_evm_meter mimosm_evm_meter;

/* `uses` per frame. */
MIMOSM_API mimosm_evm_meter *mimosm_evm_meter_create(const mimosm_codebook *codebook, int n_rx,
                                                     int uses, mimosm_error *error);
/* Writes n_tx values in dB for each frame. */
MIMOSM_API void mimosm_evm_meter_process(mimosm_evm_meter *meter, const mimosm_complex *const *rx,
                                         const mimosm_complex *csi, const float *soft,
                                         float *evm_db, size_t frames);
MIMOSM_API void mimosm_evm_meter_destroy(mimosm_evm_meter *meter);

MIMOSM_END_C
