/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The covariance precoder E = V·diag(√z)·Vᴴ, with z by water-filling on the eigenvalues of
 * R = E[HᴴH]/n_rx. */
#pragma once

#include "channel/channel_stats_private.h"
#include "modulation/codebook_private.h"

typedef struct {
    size_t n;
    double values[MIMOSM_MAX_ANTENNAS]; /* rising */
    mimosm_complex_double *vectors;
} mimosm_transmit_modes;

/* `gain` is the scatter's power on this subcarrier. A line of sight adds to R. */
bool mimosm_transmit_modes_init(mimosm_transmit_modes *modes, mimosm_pool *pool,
                                const mimosm_channel_stats *stats, double gain,
                                mimosm_error *error);

bool mimosm_check_precoded(mimosm_error *error, const mimosm_codebook *codebook,
                           const mimosm_channel_stats *stats, double noise_var);

/* ξ. For an orthogonal code, its nearest codewords err with a probability under exp(−ξ·‖HE‖²). */
double mimosm_design_snr(const mimosm_codebook *codebook, size_t n_rx, double noise_var);

/* z, with the sum n. */
void mimosm_water_fill(const mimosm_transmit_modes *modes, double snr, double *powers);

/* V·diag(diagonal)·Vᴴ in float. */
void mimosm_from_modes(const mimosm_transmit_modes *modes, const double *diagonal,
                       mimosm_complex *matrix);

void mimosm_covariance_precoder(const mimosm_transmit_modes *modes, double snr,
                                mimosm_complex *precoder);
