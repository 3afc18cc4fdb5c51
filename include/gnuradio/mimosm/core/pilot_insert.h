/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Builds whole frames from data. */
#pragma once

#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

typedef struct mimosm_pilot_insert mimosm_pilot_insert;

MIMOSM_API mimosm_pilot_insert *mimosm_pilot_insert_create(const mimosm_pilot_grid *grid,
                                                           mimosm_error *error);

/* For each frame and antenna, reads the grid's n_data values and writes all its elements. */
MIMOSM_API void mimosm_pilot_insert_process(mimosm_pilot_insert *insert,
                                            const mimosm_complex *const *data,
                                            mimosm_complex *const *tx, size_t frames);
MIMOSM_API void mimosm_pilot_insert_destroy(mimosm_pilot_insert *insert);

MIMOSM_END_C
