/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/slicer.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static double axis_of(double complex point, int axis) { return axis ? cimag(point) : creal(point); }

static double complex mirrored(double complex point) { return conj(point); }
static double complex negated(double complex point) { return -point; }
static double complex turned(double complex point) { return point * I; }

static bool is_closed(const double complex *points, unsigned size,
                      double complex (*move)(double complex))
{
    for (unsigned i = 0; i < size; i++) {
        const double complex image = move(points[i]);
        unsigned j = 0;
        while (j < size && points[j] != image)
            j++;
        if (j == size)
            return false;
    }
    return true;
}

/* True if the set is every pairing of ±(two magnitudes) on each axis. */
static bool find_axes(mimosm_slicer *slicer, const double complex *points)
{
    unsigned pairings = 1;
    for (int axis = 0; axis < 2; axis++) {
        double least = INFINITY, most = 0;
        for (unsigned i = 0; i < slicer->size; i++) {
            least = fmin(least, fabs(axis_of(points[i], axis)));
            most = fmax(most, fabs(axis_of(points[i], axis)));
        }
        for (unsigned i = 0; i < slicer->size; i++)
            if (fabs(axis_of(points[i], axis)) != least && fabs(axis_of(points[i], axis)) != most)
                return false;
        pairings *= (least > 0 ? 2U : 1U) + (most > least ? 2U : 0U);
        slicer->magnitudes[axis][0] = (float)least * slicer->unit;
        slicer->magnitudes[axis][1] = (float)most * slicer->unit;
    }
    return pairings == slicer->size;
}

/* True if each axis has only odd coordinates, or only 0. */
static bool find_levels(mimosm_slicer *slicer, const double complex *points)
{
    for (int axis = 0; axis < 2; axis++) {
        double most = 0;
        for (unsigned i = 0; i < slicer->size; i++)
            most = fmax(most, fabs(axis_of(points[i], axis)));
        for (unsigned i = 0; most > 0 && i < slicer->size; i++)
            if (fmod(fabs(axis_of(points[i], axis)), 2) != 1)
                return false;
        slicer->levels[axis] = (unsigned)most + 1;
    }
    return true;
}

/* A square that lacks its four corners, each a sixth of its side. */
static bool is_cross(const mimosm_slicer *slicer, const double complex *points)
{
    const unsigned side = slicer->levels[0], corner = side / 6;
    for (unsigned i = 0; i < slicer->size; i++)
        if (fmin(fabs(creal(points[i])), fabs(cimag(points[i]))) > 4 * corner)
            return false;
    return side == slicer->levels[1] && side == 6 * corner && slicer->size == 32 * corner * corner;
}

static bool is_tried(mimosm_slice_method method, double complex point)
{
    if (method == MIMOSM_SLICE_LIST)
        return true;
    return cimag(point) >= 0 &&
           (creal(point) > 0 || (method == MIMOSM_SLICE_MIRROR && creal(point) == 0));
}

static mimosm_slice_method choose_method(mimosm_slicer *slicer, const double complex *points)
{
    if (find_axes(slicer, points))
        return slicer->size == 1 ? MIMOSM_SLICE_SILENT : MIMOSM_SLICE_AXES;
    if (find_levels(slicer, points)) {
        if (slicer->size == slicer->levels[0] * slicer->levels[1])
            return MIMOSM_SLICE_GRID;
        if (is_cross(slicer, points))
            return MIMOSM_SLICE_CROSS;
    }
    if (is_closed(points, slicer->size, mirrored) && is_closed(points, slicer->size, negated))
        return MIMOSM_SLICE_MIRROR;
    return is_closed(points, slicer->size, turned) ? MIMOSM_SLICE_TURN : MIMOSM_SLICE_LIST;
}

static bool fill_cells(mimosm_pool *pool, mimosm_slicer *slicer, const double complex *points)
{
    const size_t columns = slicer->levels[0], rows = slicer->levels[1];
    slicer->cells = mimosm_pool_alloc(pool, columns * rows, sizeof *slicer->cells);
    for (unsigned i = 0; slicer->cells && i < slicer->size; i++) {
        const size_t column = (size_t)(creal(points[i]) + (double)columns) / 2;
        const size_t row = (size_t)(cimag(points[i]) + (double)rows) / 2;
        slicer->cells[column * rows + row] = slicer->points[i].label;
    }
    return slicer->cells;
}

mimosm_slicer *mimosm_slicer_create(mimosm_pool *pool, const double complex *points, unsigned bits,
                                    const uint16_t *position, double scale)
{
    const unsigned size = 1U << bits;
    mimosm_slicer *slicer = mimosm_pool_alloc(pool, 1, sizeof *slicer);
    if (!slicer)
        return NULL;
    *slicer = (mimosm_slicer){.bits = bits, .size = size, .unit = (float)scale};
    memcpy(slicer->position, position, bits * sizeof *position);
    slicer->points = mimosm_pool_alloc(pool, size, sizeof *slicer->points);
    slicer->tried = mimosm_pool_alloc(pool, size, sizeof *slicer->tried);
    slicer->minima = mimosm_pool_real_lanes(pool, size);
    if (pool->failed)
        return NULL;

    slicer->method = choose_method(slicer, points);
    for (unsigned i = 0; i < size; i++) {
        const double complex point = points[i] * scale;
        mimosm_point *entry = &slicer->points[i];
        *entry = (mimosm_point){(float)creal(point), (float)cimag(point),
                                (float)(creal(point * conj(point)) / 2), 0};
        /* Longer labels occur only where each antenna is demapped alone, which does not use them.
         */
        for (unsigned bit = 0; bit < bits && position[bit] < 32; bit++)
            entry->label |= (i >> bit & 1) << position[bit];
        if (is_tried(slicer->method, points[i]))
            slicer->tried[slicer->n_tried++] = *entry;
    }
    slicer->is_square = size == 4 && is_closed(points, size, turned);
    double complex corner = points[0];
    for (unsigned turn = 0; slicer->is_square && turn < 4; turn++, corner = turned(corner))
        for (unsigned i = 0; i < size; i++)
            slicer->corners[turn] = points[i] == corner ? slicer->points[i] : slicer->corners[turn];
    const bool rounds = slicer->method == MIMOSM_SLICE_GRID || slicer->method == MIMOSM_SLICE_CROSS;
    return !rounds || fill_cells(pool, slicer, points) ? slicer : NULL;
}

mimosm_slicer *mimosm_lone_slicer(mimosm_pool *pool, const mimosm_point_set *set, double scale)
{
    uint16_t position[MIMOSM_MAX_SET_BITS];
    for (size_t bit = 0; bit < MIMOSM_MAX_SET_BITS; bit++)
        position[bit] = (uint16_t)bit;
    return mimosm_slicer_create(pool, set->points, set->bits, position, scale);
}
