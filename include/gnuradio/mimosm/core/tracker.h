/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the receivers that work from pilots share: the LMMSE estimate of the channel, the noise,
 * and the choice among channel models. Cheng 2016, chapter 4.
 *
 * A tracker belongs to the estimator or detector that returned it. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

enum {
    MIMOSM_MAX_MODELS = 256,
    MIMOSM_MAX_WINDOW = 1024, /* pilots, over all antennas */
};

typedef enum {
    MIMOSM_NOISE_WHITE,
    MIMOSM_NOISE_COLOURED,
    MIMOSM_NOISE_UNKNOWN, /* white, and estimated from the pilots */
} mimosm_noise_kind;

/* `kind` says which fields count. Noise under 1e-10 of the pilots' power is raised to that. */
typedef struct {
    mimosm_noise_kind kind;
    double variance;                         /* per antenna */
    const mimosm_complex_double *covariance; /* Hermitian, positive semi-definite */
    size_t order;                            /* its rows */
} mimosm_noise;

typedef struct {
    const mimosm_pilot_grid *grid;
    const mimosm_channel_stats *const *models; /* needed during the call only */
    size_t n_models;                           /* with several, each frame picks the likeliest */
    mimosm_noise noise;
    int window;       /* pilots per transmit antenna for each estimate; 0 chooses */
    int noise_frames; /* time constant of the noise estimate; at least 1 */
    int model_frames; /* time constant of the models' costs; at least 1 */
} mimosm_tracker_config;

/* One value per frame. Each may be NULL. */
typedef struct {
    float *model; /* its place in the list */
    float *noise_var;
} mimosm_frame_reports;

/* As of the last frame with usable pilots. The arrays have one entry per model. */
typedef struct {
    size_t model, n_models;
    double noise_var; /* mean over the antennas */
    /* The pilots' energy, each mode over its expected power, as a mean of about 16 frames. It is
     * near 1 if the model, the noise and the input's scale are right. */
    double misfit;
    uint64_t frames;        /* with usable pilots */
    const double *costs;    /* pᴴS⁻¹p + ln det S, for pilots p of covariance S */
    const uint64_t *counts; /* frames that chose each */
    /* Each receive antenna's power over that of the statistics; NULL unless one is far from 1. */
    const double *gains;
} mimosm_tracker_state;

typedef struct mimosm_tracker mimosm_tracker;

MIMOSM_API const mimosm_tracker_state *mimosm_tracker_get(const mimosm_tracker *tracker);

/* The later frames whose pilots serve a frame; see `span` in mimosm_pilot_grid_config. */
MIMOSM_API size_t mimosm_tracker_lookahead(const mimosm_tracker *tracker);

/* Cheap: no table is rebuilt. */
MIMOSM_API bool mimosm_tracker_set_noise(mimosm_tracker *tracker, const mimosm_noise *noise,
                                         mimosm_error *error);
/* Costs as much as `create`. The antenna counts must stay the same. */
MIMOSM_API bool mimosm_tracker_set_models(mimosm_tracker *tracker,
                                          const mimosm_channel_stats *const *models,
                                          size_t n_models, mimosm_error *error);

/* Makes the tracker follow gains, and with unknown noise each antenna's noise, that are far from
 * the statistics. Call it before a frame, with `rx` at that frame's start and `ahead` readable
 * frames after it. It returns how many frames to process before the next call, at least 1. It
 * changes nothing while the pilots fit, and otherwise costs as much as a new noise covariance. */
MIMOSM_API size_t mimosm_tracker_survey(mimosm_tracker *tracker, const mimosm_complex *const *rx,
                                        size_t ahead);

/* Says that samples were lost, so that the next frame uses no earlier pilots. */
MIMOSM_API void mimosm_tracker_interrupt(mimosm_tracker *tracker);
MIMOSM_API void mimosm_tracker_reset(mimosm_tracker *tracker);

MIMOSM_END_C
