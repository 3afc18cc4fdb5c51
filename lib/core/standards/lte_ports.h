/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The channel of each of a cell's ports, and the robust detector for a pair of them. */
#pragma once

#include "base/pool.h"
#include "standards/lte_frame.h"

#include <gnuradio/mimosm/core/estimator.h>
#include <gnuradio/mimosm/core/robust_detector.h>

enum { LTE_MODELS = 4, LTE_PAIR_MODELS = LTE_MODELS + 2 };

/* One port or two, as a grid that has only their pilots. It has an estimator or a detector. */
typedef struct {
    mimosm_pilot_grid *grid;
    mimosm_channel_stats *models[LTE_PAIR_MODELS];
    mimosm_estimator *estimator;
    mimosm_robust_detector *detector;
} lte_link;

/* Ports differ in power, and a port may be lost in the noise. So each has an estimator of its own,
 * whose input is scaled to the unit power that its models have. */
typedef struct {
    lte_link link;
    bool measures; /* its estimator tells the noise */
    double share;  /* of the pilots' power that is not noise */
    int averaged;
    float power;          /* of the channel */
    mimosm_complex *csi;  /* [element][n_rx], at the data; a pilot has that of the next symbol */
    mimosm_complex *made; /* the estimator's output */
    lte_rows unused;      /* and its copy of the data */
} lte_port;

/* `pilots` is the cell's subframe for four ports. After a failure too, the link must be freed. */
bool mimosm_lte_port_init(lte_port *port, mimosm_pool *pool, const mimosm_pilot_grid *pilots,
                          size_t number, const uint8_t *data_mask, size_t n_rx, bool least_squares,
                          mimosm_error *error);
/* `scaled` is scratch of the grid's size. */
void mimosm_lte_port_estimate(lte_port *port, const lte_front *front, const lte_rows *grid,
                              const lte_rows *scaled);

/* `numbers` has a port for each antenna of the codebook. */
bool mimosm_lte_robust_init(lte_link *link, const mimosm_pilot_grid *pilots, const size_t *numbers,
                            const uint8_t *data_mask, const mimosm_codebook *codebook, size_t n_rx,
                            mimosm_error *error);
void mimosm_lte_link_free(lte_link *link);

/* Copies the grid, divided by the root of `power`. */
void mimosm_lte_scale(const lte_front *front, const lte_rows *grid, double power,
                      const lte_rows *scaled);
