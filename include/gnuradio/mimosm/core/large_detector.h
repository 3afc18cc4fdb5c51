/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Detection of spatial multiplexing with many streams, and with priors on its bits.
 *
 * A vector with NaN or infinity in its samples or channel, or with only zeros in either, is erased:
 * its soft bits are 0, and its bits 0 or 1. */
#pragma once

#include <gnuradio/mimosm/core/detector.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_STREAMS = 16 };

typedef enum {
    MIMOSM_LARGE_SPHERE, /* exact max-log, unless it reaches its limit */
    MIMOSM_LARGE_KBEST,
    MIMOSM_LARGE_EP,       /* expectation propagation */
    MIMOSM_LARGE_MMSE_PIC, /* parallel interference cancellation; it has no effort */
} mimosm_large_method;

typedef struct {
    const mimosm_codebook *codebook; /* smx, with up to MIMOSM_MAX_STREAMS antennas */
    int n_rx;                        /* 1..64 */
    double noise_var;                /* per antenna; above 0 for soft bits or priors */
    int64_t hold;                    /* channel uses per matrix; 0 is for ever */
    mimosm_large_method method;
    int effort;     /* the most nodes per vector; the survivors; or the iterations */
    double damping; /* of EP: the share of its old estimates that an iteration keeps */
    bool priors;
    /* A soft bit whose rival a tree search has not seen is ±llr_clip, or with no such limit
     * ±8·llr_scale. */
    mimosm_decisions decisions;
} mimosm_large_detector_config;

typedef struct mimosm_large_detector mimosm_large_detector;

MIMOSM_API mimosm_large_detector *
mimosm_large_detector_create(const mimosm_large_detector_config *config, mimosm_error *error);

/* `csi` has one matrix H[rx][tx] for each hold that begins within the vectors. `priors`, if they
 * are configured, are ln P(1)/P(0) for each bit; NaN counts as 0, and the limit is ±1000. Bits are
 * then the most probable ones, and soft bits extrinsic: each leaves out its own prior. */
MIMOSM_API void mimosm_large_detector_process(mimosm_large_detector *detector,
                                              const mimosm_complex *const *rx,
                                              const mimosm_complex *csi, const float *priors,
                                              void *output, size_t vectors);

/* The vectors so far at which the sphere decoder reached its limit, and gave the best it had. */
MIMOSM_API uint64_t mimosm_large_detector_truncated(const mimosm_large_detector *detector);

MIMOSM_API bool mimosm_large_detector_set_noise_var(mimosm_large_detector *detector,
                                                    double noise_var, mimosm_error *error);
MIMOSM_API void mimosm_large_detector_reset(mimosm_large_detector *detector);
MIMOSM_API void mimosm_large_detector_destroy(mimosm_large_detector *detector);

MIMOSM_END_C
