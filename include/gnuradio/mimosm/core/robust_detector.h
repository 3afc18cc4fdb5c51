/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Detection from pilots alone, with the error of the channel estimate in the metric.
 * Cheng 2016, sections 4.2 and 4.3.
 *
 * With r = y − X·ĥ, the robust metric is rᴴS⁻¹r + ln det S, where S = noise + X·E·Xᴴ and E is the
 * estimate's error covariance, jointly over the slots of a codeword. That is the exact likelihood
 * of the codeword's samples and the pilots.
 *
 * NaN, infinity or silence erases the codeword that holds it, or in the pilots the whole frame:
 * soft bits are 0, and bits 0 or 1. */
#pragma once

#include <gnuradio/mimosm/core/codebook.h>
#include <gnuradio/mimosm/core/tracker.h>

MIMOSM_BEGIN_C

enum { MIMOSM_MAX_ROBUST_BITS = 12 };

typedef enum {
    MIMOSM_METRIC_ROBUST,
    MIMOSM_METRIC_OPT,        /* E without the part that noiseless pilots would leave */
    MIMOSM_METRIC_MISMATCHED, /* ‖r‖² over the mean noise variance */
    MIMOSM_METRIC_WHITENED,   /* E = 0 */
} mimosm_metric;

typedef struct {
    const mimosm_codebook *codebook;
    mimosm_tracker_config tracking;
    mimosm_metric metric;
    bool soft;        /* max-log ln P(1)/P(0) */
    double llr_scale; /* soft bits are multiplied by this */
    double llr_clip;  /* then limited to ± this; INFINITY allowed */
} mimosm_robust_config;

typedef struct mimosm_robust_detector mimosm_robust_detector;

MIMOSM_API mimosm_robust_detector *mimosm_robust_detector_create(const mimosm_robust_config *config,
                                                                 mimosm_error *error);

/* For the setters and `reset`. */
MIMOSM_API mimosm_tracker *mimosm_robust_detector_tracker(mimosm_robust_detector *detector);

/* `output` takes bytes, or floats if the detector is soft. The other arguments are those of
 * mimosm_estimator_process. */
MIMOSM_API void mimosm_robust_detector_process(mimosm_robust_detector *detector,
                                               const mimosm_complex *const *rx, void *output,
                                               const mimosm_frame_reports *reports, size_t frames,
                                               size_t ahead);

/* With priors on the bits of the `frames`, as in mimosm_detector_create_with_priors. */
MIMOSM_API mimosm_robust_detector *
mimosm_robust_detector_create_with_priors(const mimosm_robust_config *config, mimosm_error *error);
MIMOSM_API void mimosm_robust_detector_process_with_priors(mimosm_robust_detector *detector,
                                                           const mimosm_complex *const *rx,
                                                           const float *priors, void *output,
                                                           const mimosm_frame_reports *reports,
                                                           size_t frames, size_t ahead);

MIMOSM_API void mimosm_robust_detector_destroy(mimosm_robust_detector *detector);

typedef struct {
    const mimosm_pilot_grid *grid;
    const mimosm_channel_stats *stats; /* without line of sight */
    mimosm_noise noise;                /* known */
    mimosm_metric metric;
    size_t slots;                              /* slots × n_rx is at most 256 */
    const uint32_t *elements;                  /* one data element for each slot */
    const mimosm_complex_double *sent, *other; /* [slot][n_tx] */
} mimosm_pairwise_config;

/* The exact probability that the metric prefers `other` when `sent` was sent. */
MIMOSM_API bool mimosm_pairwise_error_probability(const mimosm_pairwise_config *config,
                                                  double *probability, mimosm_error *error);

MIMOSM_END_C
