/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The first stage of burst detection. The stream is cut into cells, each without its own mean.
 *
 * Training correlates with itself a period later, and not half a period later. A carrier does both
 * alike, so the difference of the two magnitudes ignores it. A strong carrier may also cancel the
 * training's correlation, so there its own share is subtracted, as the half period predicts it. */
#pragma once

#include "base/dispatch.h"
#include "base/sample_line.h"
#include "sync/burst_format_private.h"

enum {
    MIMOSM_CELL = 16,      /* samples */
    MIMOSM_CELL_RUN = 256, /* cells per call */
    MIMOSM_CELL_SUMS = 5,  /* both correlations as Re and Im, and the energy */
};

typedef struct {
    size_t n_rx, period, fields;
    /* Weighs each coefficient by its own power. Where antennas train in turn, a receiver may hear
     * one field alone, and the prefixes of the data, which repeat in all, would outweigh it. */
    bool cubes;
    size_t width;                              /* cells of a field that repeat */
    size_t offsets[MIMOSM_MAX_BURST_ANTENNAS]; /* of the fields, in cells */
    size_t lag;     /* cells from the start of a training to the last that its score needs */
    size_t step;    /* between the rows below */
    float *cells;   /* [n_rx][sum][width − 1 earlier cells, then the run] */
    float *windows; /* [4][the last offset's earlier ones, then the run] */
    /* For the training that would end in each cell of the run. */
    float *scores;
    mimosm_complex *phasors; /* the correlation */
} mimosm_repetition;

/* The pool remembers if memory runs out. */
void mimosm_repetition_init(mimosm_repetition *state, mimosm_pool *pool,
                            const mimosm_burst_format *format, size_t n_rx);
void mimosm_repetition_reset(const mimosm_repetition *state);
/* The score from which a peak is worth checking, with so many independent antennas. */
double mimosm_least_score(const mimosm_repetition *state, double antennas);

/* Takes `count` cells from position `first` on. It reads a period beyond them. */
typedef void mimosm_repetition_fn(const mimosm_repetition *state, const mimosm_sample_line *line,
                                  int64_t first, size_t count);
DECLARE_KERNEL(mimosm_repetition_fn, mimosm_measure_repetition);
