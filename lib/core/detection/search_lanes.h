/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a planned search on a batch of statistics. */
#pragma once

#include "base/lanes.h"
#include "detection/search.h"

/* The labels of least metric. */
vu KERNEL(mimosm_search_hard)(const mimosm_search *search, const vc *statistics);

/* For each bit, most significant first: the least metric with it 0, less the least with it 1. */
void KERNEL(mimosm_search_soft)(const mimosm_search *search, const vc *statistics, vf *margins);
