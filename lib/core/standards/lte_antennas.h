/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives all antennas a noise of 1, and makes it independent among them if that is asked. */
#pragma once

#include "standards/lte_frame.h"

typedef struct {
    mimosm_complex whitener[LTE_MAX_RX * LTE_MAX_RX], root[LTE_MAX_RX * LTE_MAX_RX];
} lte_whitening;

/* The mean of x·xᴴ over `count` values of each row. */
void mimosm_lte_covariance(const lte_front *front, const lte_rows *rows, size_t count,
                           double complex *covariance);

/* Without `spatial`, only the diagonal counts. A covariance of zeros gives zeros. */
bool mimosm_lte_whitening_init(lte_whitening *whitening, size_t n_rx,
                               const double complex *covariance, bool spatial, mimosm_error *error);

/* Applies the whitener, or the root, which undoes it. */
void mimosm_lte_apply(const lte_front *front, const mimosm_complex *matrix, const lte_rows *rows,
                      size_t count);
