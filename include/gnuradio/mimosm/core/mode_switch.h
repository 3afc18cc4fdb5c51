/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two antennas that switch, for each channel matrix, between two QPSK streams and 16-QAM Alamouti,
 * each with its covariance precoder. Either way a codeword has 8 bits in 2 slots. Fu 2009,
 * section 6.3.
 *
 * Both ends find the mode from the transmitter's H at a codeword's first slot, in the same way on
 * every instruction set. They need the same statistics and noise. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/detector.h>

MIMOSM_BEGIN_C

typedef struct {
    const mimosm_channel_stats *stats; /* with two transmit antennas */
    double noise_var;
    bool cheap;         /* bounds the streams' least distance by the least singular value */
    int64_t known_hold; /* channel uses per matrix of the transmitter */
    int64_t hold;       /* the same for the receiver's own */
    mimosm_decisions output;
} mimosm_mode_switch_config;

/* One object serves one end. */
typedef struct mimosm_mode_switch mimosm_mode_switch;

MIMOSM_API mimosm_mode_switch *mimosm_mode_switch_create(const mimosm_mode_switch_config *config,
                                                         mimosm_error *error);

/* `modes`, unless NULL, gets 1 for each codeword that multiplexes, and else 0. */
MIMOSM_API void mimosm_mode_switch_encode(mimosm_mode_switch *link, const uint8_t *bits,
                                          const mimosm_complex *known, mimosm_complex *const *tx,
                                          float *modes, size_t codewords);
/* A codeword whose `known` is not finite is erased. */
MIMOSM_API void mimosm_mode_switch_detect(mimosm_mode_switch *link, const mimosm_complex *const *rx,
                                          const mimosm_complex *csi, const mimosm_complex *known,
                                          void *output, size_t codewords);
/* Passes over channel uses that are not detected, with their matrices. */
MIMOSM_API void mimosm_mode_switch_skip(mimosm_mode_switch *link, const mimosm_complex *csi,
                                        const mimosm_complex *known, size_t uses);
MIMOSM_API bool mimosm_mode_switch_set_noise_var(mimosm_mode_switch *link, double noise_var,
                                                 mimosm_error *error);
MIMOSM_API void mimosm_mode_switch_reset(mimosm_mode_switch *link);
MIMOSM_API void mimosm_mode_switch_destroy(mimosm_mode_switch *link);

MIMOSM_END_C
