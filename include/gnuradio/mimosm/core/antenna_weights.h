/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A weight for each transmit antenna of a trellis code, from a channel estimate and its error.
 * Li 2006, section 6.4.2. Both schemes raise the received power, and also the bit error rate. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>

MIMOSM_BEGIN_C

typedef enum {
    MIMOSM_WEIGHTS_EQUAL,
    MIMOSM_WEIGHTS_ESTIMATE,   /* the strongest direction of the estimate, over noise and error */
    MIMOSM_WEIGHTS_STATISTICS, /* all power to the antenna that is best on average */
} mimosm_weighting;

typedef struct {
    const mimosm_channel_stats *stats; /* needed during the call only */
    double noise_var;
    mimosm_weighting method;
} mimosm_antenna_weights_config;

/* One matrix each for every item. The last two may be NULL. */
typedef struct {
    mimosm_complex *precoder; /* diagonal, with the squared norm n_tx */
    mimosm_complex *csi;      /* the estimate behind the weights */
    float *variances;         /* of its errors */
} mimosm_weighted_link;

typedef struct mimosm_antenna_weights mimosm_antenna_weights;

MIMOSM_API mimosm_antenna_weights *
mimosm_antenna_weights_create(const mimosm_antenna_weights_config *config, mimosm_error *error);
/* An estimate that is not finite, or all zeros, gets equal weights. */
MIMOSM_API void mimosm_antenna_weights_process(mimosm_antenna_weights *weights,
                                               const mimosm_complex *csi, const float *variances,
                                               const mimosm_weighted_link *output, size_t items);
MIMOSM_API bool mimosm_antenna_weights_set_noise_var(mimosm_antenna_weights *weights,
                                                     double noise_var, mimosm_error *error);
MIMOSM_API void mimosm_antenna_weights_destroy(mimosm_antenna_weights *weights);

MIMOSM_END_C
