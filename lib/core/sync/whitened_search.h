/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The first stage of burst detection once more, on whitened antennas, where training shows beside a
 * stronger interferer. The stream is cut into segments, and each is whitened as the samples up to
 * its start suggest. So it needs no sample that the plain search does not. */
#pragma once

#include "sync/acquisition.h"
#include "sync/repetition.h"

typedef struct {
    const mimosm_acquisition *acquisition;
    mimosm_repetition_fn *measure;
    mimosm_repetition repetition;
    mimosm_whitener whitener;
    size_t learned;             /* the samples that a segment's whitening comes from */
    mimosm_sample_line segment; /* those, and then the segment's own */
} mimosm_whitened_search;

void mimosm_whitened_search_init(mimosm_whitened_search *search, mimosm_pool *pool,
                                 const mimosm_acquisition *acquisition, mimosm_isa_id isa);

/* How far it reads before the first cell. */
size_t mimosm_whitened_search_history(size_t n_rx);

/* Takes the cells that `plain` has just measured, and raises its scores where they are lower. */
void mimosm_search_whitened(mimosm_whitened_search *search, const mimosm_sample_line *line,
                            int64_t first_cell, size_t count, const mimosm_repetition *plain);
