/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The loops over samples in LTE's search, and the mixing of antennas. */
#pragma once

#include "standards/lte_frame.h"

/* powers[i] += weights[i]·|x[i]|², in whole vectors. */
typedef void mimosm_lte_add_power_fn(const mimosm_complex *x, const float *weights, float *powers,
                                     size_t count);
DECLARE_KERNEL(mimosm_lte_add_power_fn, mimosm_lte_add_power);

/* For each sample of a half frame, the largest over the clocks of Σ powers[t + place], with
 * `halves` places for each clock. */
typedef void mimosm_lte_fold_fn(const float *powers, const int *places, size_t clocks,
                                size_t halves, float *folded);
DECLARE_KERNEL(mimosm_lte_fold_fn, mimosm_lte_fold);

/* Multiplies the antennas by a square matrix, in place. */
typedef void mimosm_lte_mix_fn(const mimosm_complex *matrix, size_t n_rx, const lte_rows *rows,
                               size_t count);
DECLARE_KERNEL(mimosm_lte_mix_fn, mimosm_lte_mix);
