/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cell search. The PSS also peaks at wrong offsets, so the secondary synchronisation signal
 * (SSS) chooses among the peaks, and names the cell and its duplex. Both signals of that cell are
 * then subtracted, which removes its wrong peaks and uncovers weaker cells. */
#pragma once

#include "standards/lte_scan.h"

enum { LTE_MOST_CELLS = 16 };

typedef struct {
    size_t count;
    lte_sync list[LTE_MOST_CELLS];
} lte_cells;

typedef struct lte_search lte_search;

lte_search *mimosm_lte_search_create(const lte_front *front, bool spatial, mimosm_error *error);

/* Appends to the cells that are known, whose starts count from the first of the samples. It looks
 * at offsets within `reach` of `centre`. Some of what it appends may be no cell. */
bool mimosm_lte_search_run(lte_search *search, const lte_rows *samples, size_t count, double centre,
                           double reach, lte_cells *cells, mimosm_error *error);

void mimosm_lte_search_destroy(lte_search *search);
