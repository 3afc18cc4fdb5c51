/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "base/dispatch.h"
#include "interference/windows.h"

#include <gnuradio/mimosm/core/detector.h>

enum { MIMOSM_IRC_CHOICES = 4, MIMOSM_IRC_CHUNK = 256 };

/* The means per antenna, over a frame's pilots. */
typedef struct {
    float received, residual;
} mimosm_pilot_powers;

/* `rx` and `csi` start at the frame. The three steps fill the residuals, the factors, and the
 * output of `count` data elements from `first` on. */
typedef mimosm_pilot_powers mimosm_residuals_fn(const mimosm_irc *irc,
                                                const mimosm_complex *const *rx,
                                                const mimosm_complex *csi);
typedef void mimosm_factors_fn(const mimosm_irc *irc, size_t length, float loading);
typedef void mimosm_combine_fn(const mimosm_irc *irc, const uint32_t *starts,
                               const mimosm_complex *const *rx, const mimosm_complex *csi,
                               const mimosm_irc_output *output, size_t first, size_t count);
DECLARE_KERNEL(mimosm_residuals_fn, mimosm_irc_residuals);
DECLARE_KERNEL(mimosm_factors_fn, mimosm_irc_factors);
DECLARE_KERNEL(mimosm_combine_fn, mimosm_irc_combine);

struct mimosm_irc {
    mimosm_pool pool;
    mimosm_residuals_fn *find_residuals;
    mimosm_factors_fn *find_factors;
    mimosm_combine_fn *combine;
    mimosm_irc_config config;
    size_t n_tx, n_rx, n_pilots, n_data;
    uint32_t *ranked, *data_elements; /* padded */
    void *pilots;                     /* lanes by rank: [n_tx] */
    mimosm_irc_windows choices[MIMOSM_IRC_CHOICES];
    size_t n_choices;

    float *residuals; /* [antenna][re, im][rank] */
    size_t row;       /* floats from one of those rows to the next */
    float *factors;   /* [start][n_rx²]: as in ldl_lanes.h, with D^−½ for D */
    void *channel;    /* lanes: one matrix */

    /* Several streams are whitened into these, and then equalised. */
    mimosm_codebook *streams;
    mimosm_detector *equaliser;
    mimosm_complex *white[MIMOSM_MAX_IRC_ANTENNAS], *white_csi;
};
