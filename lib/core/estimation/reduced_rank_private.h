/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With orthogonal pilots the fit is a product of projections, one for each axis. Over frequency the
 * basis is that of the taps' responses, made orthonormal, so guard bands cost no accuracy. */
#pragma once

#include "base/dispatch.h"
#include "estimation/targets.h"

#include <gnuradio/mimosm/core/reduced_rank.h>

/* One window. Returns the direction. */
typedef float mimosm_reduce_fn(mimosm_reduced_rank *estimator, const mimosm_complex *const *rx,
                               size_t first, mimosm_complex *csi);
DECLARE_KERNEL(mimosm_reduce_fn, mimosm_reduce_rank);

typedef enum { MIMOSM_OVER_TIME, MIMOSM_OVER_RX, MIMOSM_OVER_TX, MIMOSM_AXES } mimosm_axis_name;

typedef struct {
    size_t size, order;
    mimosm_complex_double *projector;
    mimosm_complex *applied; /* in float; over tx, steered */
} mimosm_axis;

struct mimosm_reduced_rank {
    mimosm_pool pool;
    mimosm_reduce_fn *reduce;
    const mimosm_pilot_grid *grid;
    mimosm_kept kept;
    mimosm_axis axes[MIMOSM_AXES];
    int iterations;
    double start;        /* NaN for the lag-one angle */
    double pilot_energy; /* of one antenna on one subcarrier */

    size_t rank, vectors;         /* over frequency; the latter of lanes */
    mimosm_complex_double *basis; /* [subcarrier][rank] */
    void *analysis;               /* its adjoint, lanes across the rank: [vector][subcarrier] */
    void *synthesis;              /* lanes across subcarriers: [vector][rank] */

    size_t n_symbols; /* with pilots */
    uint32_t *symbols;
    void *despread; /* conj(pilot)/pilot_energy, lanes across subcarriers: [vector][symbol][n_tx] */

    mimosm_complex *rows;               /* [link][padded subcarriers], or [link][padded rank] */
    void *taps[2];                      /* lanes: [block][n_rx][n_tx][vector] */
    void *matrix;                       /* lanes: one */
    mimosm_complex *response;           /* [padded subcarriers][link] */
    mimosm_complex_double *correlation; /* three n_tx × n_tx matrices */
};
