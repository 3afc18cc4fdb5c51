/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The LMMSE estimate of a frame's channel from its pilots and its soft symbols.
 *
 * Each link is a sum of modes: products of an eigenvector of the correlation in time and one of
 * that in frequency, with independent amplitudes. The links count as independent too. A data
 * element is a pilot whose value is the symbol's mean, and whose noise has grown by the symbol's
 * spread. Conjugate gradients solve for the amplitudes, one receive antenna at a time. */
#pragma once

#include "base/dispatch.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/channel_stats.h>
#include <gnuradio/mimosm/core/pilot_grid.h>

typedef struct {
    const mimosm_complex *const *rx;
    size_t first;              /* the frame's first sample */
    const mimosm_complex *csi; /* an earlier estimate for each element, which gives the scale */
    float noise_var;
} mimosm_aided_frame;

typedef struct mimosm_data_aided mimosm_data_aided;

/* Writes a matrix for each data element, and the variance
 * of the entries' error. Returns false, and writes nothing, if the frame has no usable scale. */
typedef bool mimosm_estimate_aided_fn(const mimosm_data_aided *estimator,
                                      const mimosm_aided_frame *frame, mimosm_complex *csi,
                                      float *error_var);
DECLARE_KERNEL(mimosm_estimate_aided_fn, mimosm_estimate_aided);

/* Its "places" are the data elements in their order, then the pilots, then padding. */
struct mimosm_data_aided {
    mimosm_estimate_aided_fn *estimate;
    const mimosm_pilot_grid_values *grid;
    size_t n_tx, n_rx, places, n_modes;
    uint32_t *elements; /* by place */
    /* By place. The caller fills those of the data before each estimate. */
    mimosm_complex *means[MIMOSM_MAX_ANTENNAS];
    float *spreads;

    float *powers; /* of the modes, falling; they sum to 1 */
    void *modes;   /* lanes: [batch][mode], each with a mean power of 1; three more can be read */

    void *symbols, *shares;  /* lanes: [batch][n_tx] */
    void *samples, *weights; /* lanes: [batch] */
    void *channel;           /* lanes: [batch][n_rx][n_tx] */
    mimosm_complex *vectors; /* the four of the solver: [n_tx][mode] */
    float *diagonal;         /* of its matrix, inverted */
};

bool mimosm_data_aided_init(mimosm_data_aided *estimator, mimosm_pool *pool,
                            const mimosm_pilot_grid *grid, const mimosm_channel_stats *stats,
                            mimosm_isa_id isa, mimosm_error *error);
