/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The reduced-rank channel estimator, which also finds the direction of departure.
 * Cheng 2016, chapter 3.
 *
 * It fits the least-squares estimates of `blocks` frames with a few delay taps, and with
 * polynomials over time and over each array. The transmit polynomials ride on the phase slope
 * exp(−j2π·i·direction), where direction = spacing (in wavelengths) × sin(angle), in [−½, ½).
 * The channel is taken as constant within a frame.
 *
 * A window whose pilots hold NaN or infinity, or only zeros, gets matrices of 0 and the direction
 * NaN. */
#pragma once

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

MIMOSM_BEGIN_C

typedef struct {
    const mimosm_pilot_grid *grid; /* with orthogonal pilots of one power on every subcarrier */
    int n_rx;
    int blocks;          /* frames per window, 1..64 */
    int taps;            /* delays of 0 to taps − 1 samples */
    int tx_order;        /* polynomials: 1..n_tx */
    int time_order;      /* 1..blocks */
    int rx_order;        /* 1..n_rx; 0 is n_rx */
    int fft_size;        /* 0 is the span of the grid's subcarriers */
    int iterations;      /* of the thesis's alternating fit, 0..100 */
    const double *start; /* a direction; NULL takes the phase between neighbouring antennas */
    bool keep_pilots;
} mimosm_reduced_rank_config;

typedef struct mimosm_reduced_rank mimosm_reduced_rank;

MIMOSM_API mimosm_reduced_rank *mimosm_reduced_rank_create(const mimosm_reduced_rank_config *config,
                                                           mimosm_error *error);

/* Reads `windows` × blocks frames. `out` and `csi` get an item per data element, or per element
 * with `keep_pilots`, and `directions` one per window. The last two may be NULL. */
MIMOSM_API void mimosm_reduced_rank_process(mimosm_reduced_rank *estimator,
                                            const mimosm_complex *const *rx,
                                            mimosm_complex *const *out, mimosm_complex *csi,
                                            float *directions, size_t windows);

/* The mean squared error per entry of H, for a channel without line of sight and a known
 * direction. NULL is the direction that the neighbouring antennas of tx_corr give. */
MIMOSM_API bool mimosm_reduced_rank_mse(const mimosm_reduced_rank *estimator,
                                        const mimosm_channel_stats *stats, double noise_var,
                                        const double *direction, double *mse, mimosm_error *error);
MIMOSM_API void mimosm_reduced_rank_destroy(mimosm_reduced_rank *estimator);

MIMOSM_END_C
