/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Joint channel estimation and decoding of a trellis code, for a correlated Rician channel that is
 * constant within a frame and new in the next. Coluccia 2009, chapters 2 and 3.
 *
 * A frame's data is one packet with its tail. Each survivor carries its own estimate of the
 * channel, so the search is close to exhaustive but not equal to it. With several subcarriers, the
 * optimum methods need a code of orthogonal codewords, each on one subcarrier with orthogonal
 * pilots. */
#pragma once

#include <gnuradio/mimosm/core/stats_estimator.h>
#include <gnuradio/mimosm/core/trellis_code.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_SPECTRAL_RANK = 128, MIMOSM_WARM_UP_FRAMES = 10 };

typedef enum {
    MIMOSM_JOINT_OPTIMUM,      /* as published: each subcarrier's pilots come in with its data */
    MIMOSM_JOINT_PILOTS_FIRST, /* the same metric, but all pilots come first */
    MIMOSM_JOINT_QUASI,        /* optimum for uncorrelated Rayleigh fading */
    MIMOSM_JOINT_BLIND,        /* optimum without the pilots; it needs a line of sight */
    /* The rest take one estimate as the truth. */
    MIMOSM_JOINT_SMOOTHED, /* the mean, given all pilots */
    MIMOSM_JOINT_MMSE,     /* the best product of a subcarrier's pilots with a matrix */
    MIMOSM_JOINT_ML,       /* least squares */
    MIMOSM_JOINT_GENIE,    /* the caller's */
} mimosm_joint_method;

typedef struct {
    const mimosm_trellis_code *code;
    const mimosm_pilot_grid *grid;
    const mimosm_channel_stats *stats; /* needed during the call only */
    double noise_var;                  /* under 1e-6 of a link's power, it is raised to that */
    mimosm_joint_method method;
    /* The modes of the frequency correlation that are kept. 0 keeps all but 1e-4 of its power. */
    int rank;
    /* Learn the mean and the antennas' covariances from earlier frames. The first ten use least
     * squares, and what is learned from n frames serves the next n/16. */
    bool trained;
    mimosm_training training;
} mimosm_optimum_config;

typedef struct mimosm_optimum_receiver mimosm_optimum_receiver;

MIMOSM_API mimosm_optimum_receiver *
mimosm_optimum_receiver_create(const mimosm_optimum_config *config, mimosm_error *error);

/* Steps per frame, without the tail. */
MIMOSM_API int mimosm_optimum_receiver_packet(const mimosm_optimum_receiver *receiver);
MIMOSM_API int mimosm_optimum_receiver_rank(const mimosm_optimum_receiver *receiver);

/* Each receive antenna's power over that of `stats`; NULL unless one is far from 1. A receiver that
 * uses both pilots and given statistics follows such gains. */
MIMOSM_API const double *mimosm_optimum_receiver_gains(const mimosm_optimum_receiver *receiver);

/* Only the genie reads `csi`: a matrix for each subcarrier of each frame. */
MIMOSM_API void mimosm_optimum_receiver_process(mimosm_optimum_receiver *receiver,
                                                const mimosm_complex *const *rx,
                                                const mimosm_complex *csi, uint8_t *bits,
                                                size_t frames);

/* What each step, the tail's too, adds to the metric if `bits` were sent, up to a term that all
 * paths share. It is noise_var times a negative log-likelihood. Nothing is learned. */
MIMOSM_API void mimosm_optimum_receiver_metrics(mimosm_optimum_receiver *receiver,
                                                const mimosm_complex *const *rx,
                                                const mimosm_complex *csi, const uint8_t *bits,
                                                float *increments, size_t frames);

MIMOSM_API bool mimosm_optimum_receiver_set_noise_var(mimosm_optimum_receiver *receiver,
                                                      double noise_var, mimosm_error *error);
MIMOSM_API void mimosm_optimum_receiver_reset(mimosm_optimum_receiver *receiver);
MIMOSM_API void mimosm_optimum_receiver_destroy(mimosm_optimum_receiver *receiver);

MIMOSM_END_C
