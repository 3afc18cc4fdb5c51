/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The physical broadcast channel of one cell: from the elements of subframe 0 to soft bits, and
 * from bits back to those elements. TS 36.211, section 6.6. */
#pragma once

#include "standards/lte_frame.h"

#include <gnuradio/mimosm/core/pilot_grid.h>

typedef struct lte_pbch lte_pbch;

/* `pilots` is the cell's subframe for four ports, and `grid` will hold what is received of it, with
 * a noise of about 1. Both must last. */
lte_pbch *mimosm_lte_pbch_create(const lte_front *front, const mimosm_pilot_grid *pilots,
                                 const lte_rows *grid, mimosm_lte_detector method, bool weigh,
                                 mimosm_error *error);

/* Says that the grid has changed. */
void mimosm_lte_pbch_begin(lte_pbch *pbch);
/* The soft bits, if the cell has 1, 2 or 4 ports. It builds what that takes when first asked. */
bool mimosm_lte_pbch_detect(lte_pbch *pbch, int ports, float *soft, mimosm_error *error);

/* These two follow `detect` for the same ports. The first writes what the pilots and these bits
 * have added to the grid, and the second each antenna's channel as [tone][port]. */
void mimosm_lte_pbch_rebuild(lte_pbch *pbch, int ports, const uint8_t *bits,
                             const lte_rows *replica);
void mimosm_lte_pbch_channel(const lte_pbch *pbch, int ports, const lte_rows *channel);

void mimosm_lte_pbch_destroy(lte_pbch *pbch);
