/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes run across the codewords of one frame, which is scaled to about unit power first.
 *
 * The channel is kept as "columns": one per transmit antenna, or for CB-GDFB one per pair. Pairs
 * are then detected as SM with that many antennas, which has the same labels. */
#pragma once

#include "base/dispatch.h"
#include "detection/bit_output.h"
#include "detection/families.h"
#include "detection/search.h"
#include "modulation/mapper_private.h"

#include <gnuradio/mimosm/core/cbdfb.h>

/* One frame, at sample `first`. */
typedef void mimosm_cbdfb_fn(mimosm_cbdfb *receiver, const mimosm_complex *const *rx, size_t first,
                             const mimosm_cbdfb_output *output);
DECLARE_KERNEL(mimosm_cbdfb_fn, mimosm_receive_cbdfb);

/* A "row" is one receive vector, interleaved and padded to whole lanes. */
typedef struct {
    size_t order;                   /* of the PSK */
    const mimosm_complex *symbols;  /* by label */
    uint8_t (*pairs)[2];            /* of each column; NULL without pairs */
    double *unmix;                  /* from the pairs back to the antennas: [n_tx][column] */
    size_t width;                   /* floats per row */
    void *powers;                   /* lanes: y^order, [batch][n_rx] */
    float *rows;                    /* of the frame: y^order, and later y */
    float *centroids, *sums;        /* rows: [column], or [column][symbol] */
    uint32_t *counts;               /* as many */
    uint32_t *antennas, *decisions; /* of each vector: its column, and its cluster */
} mimosm_clusters;

typedef struct {
    bool weighs;                  /* by EM */
    mimosm_families families;     /* for that */
    float *energies;              /* ‖Hx‖²/2 of each family */
    void *metrics, *shares;       /* lanes: per codeword, and per family */
    void *matched;                /* lanes: Hᴴy, [batch][n_tx] */
    void *sent;                   /* lanes: the expected x, [batch][n_tx] */
    void *unrotated;              /* lanes: y before the phase ramp is taken out */
    mimosm_complex_double *gram;  /* I + Σ conj(x)·xᵀ */
    mimosm_complex_double *cross; /* references + Σ y·xᴴ, and then H */
} mimosm_refinement;

struct mimosm_cbdfb {
    mimosm_pool pool;
    mimosm_cbdfb_fn *receive;
    mimosm_cbdfb_config config;
    size_t n_tx, n_rx, block, columns;
    mimosm_codebook *by_pair; /* that SM codebook, or NULL */
    mimosm_mapper *mapper;
    mimosm_search hard_search, soft_search;
    mimosm_bit_output out;
    mimosm_clusters clusters;
    mimosm_refinement refinement;

    void *samples;              /* lanes: y, [batch][n_rx]; 0 beyond the block */
    mimosm_complex *references; /* [n_rx][n_tx] */
    mimosm_complex *channel;    /* [n_rx][column] */
    double ramp;                /* radians per sample */
    void *statistic;            /* lanes: for the search */
    void *codewords;            /* lanes: one per column */
    void *margins;              /* lanes: one per bit */
    mimosm_complex *matrix;     /* H, [n_rx][n_tx] */
};
