/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures what keeps bursts from decoding. It keeps the samples around the clearest repetition,
 * whether or not that became a burst, and examines them only when it is asked. */
#pragma once

#include "sync/acquisition.h"

typedef struct {
    const mimosm_acquisition *acquisition;
    mimosm_add_levels_fn *level;
    size_t training, reach;    /* the latter is the largest delay, either way */
    mimosm_complex *templates; /* [n_tx][training] */
    mimosm_complex *rotated;   /* one antenna's kept samples */
    mimosm_sample_line kept;   /* the training would begin at position 0 */
    mimosm_complex phasor;
    float score; /* 0 while nothing is kept */
    uint64_t samples;
    mimosm_sample_levels levels[MIMOSM_MAX_ANTENNAS];
} mimosm_link_probe;

bool mimosm_link_probe_init(mimosm_link_probe *probe, mimosm_pool *pool,
                            const mimosm_acquisition *acquisition, mimosm_isa_id isa,
                            mimosm_error *error);
void mimosm_link_probe_reset(mimosm_link_probe *probe);

/* Takes the last `count` samples of the line into the levels. */
void mimosm_link_probe_measure(mimosm_link_probe *probe, const mimosm_sample_line *line,
                               size_t count);
/* A peak of the repetition. It may read `reach` samples on either side of the training. */
void mimosm_link_probe_offer(mimosm_link_probe *probe, const mimosm_sample_line *line, int64_t near,
                             float score, mimosm_complex phasor);
/* Reports, and starts anew. */
void mimosm_link_probe_report(mimosm_link_probe *probe, mimosm_link_status *status);
