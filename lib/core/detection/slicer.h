/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A point set prepared for slicing: finding the point t of least cost g·|t|²/2 − Re(conj(t)·v)
 * without visiting them all. The set's geometry decides how. */
#pragma once

#include "modulation/point_set.h"

typedef struct {
    float re, im;
    float half_energy;
    uint32_t label; /* its index bits, in place */
} mimosm_point;

typedef enum {
    MIMOSM_SLICE_SILENT, /* the origin alone */
    MIMOSM_SLICE_AXES,   /* at most two magnitudes per axis: compare them */
    MIMOSM_SLICE_GRID,   /* a full rectangle of odd coordinates: round */
    MIMOSM_SLICE_CROSS,  /* cross QAM: round into both its rectangles */
    MIMOSM_SLICE_MIRROR, /* mirrored in both axes: try one quadrant */
    MIMOSM_SLICE_TURN,   /* unchanged by a quarter turn: try one of each four */
    MIMOSM_SLICE_LIST,   /* no symmetry: try all */
} mimosm_slice_method;

typedef struct {
    mimosm_slice_method method;
    unsigned bits, size;
    uint16_t position[MIMOSM_MAX_SET_BITS]; /* of index bits in label */
    mimosm_point *points;
    mimosm_point *tried; /* for MIRROR, TURN and LIST */
    unsigned n_tried;
    bool is_square;          /* four points, each a quarter turn from the last */
    mimosm_point corners[4]; /* in that order */
    float magnitudes[2][2];  /* AXES: [axis][least, most] */
    float unit;              /* length of grid coordinate 1 */
    unsigned levels[2];      /* GRID, CROSS: per axis */
    uint32_t *cells;         /* their labels, [Re][Im] */
    void *minima;            /* lanes: least metric per point */
} mimosm_slicer;

/* `points` are 2^bits unscaled points. Returns NULL if memory runs out. */
mimosm_slicer *mimosm_slicer_create(mimosm_pool *pool, const mimosm_complex_double *points,
                                    unsigned bits, const uint16_t *position, double scale);

/* For a set whose index is the whole label. */
mimosm_slicer *mimosm_lone_slicer(mimosm_pool *pool, const mimosm_point_set *set, double scale);
