/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Slicing in lanes. Costs are g·|t|²/2 − Re(conj(t)·v). */
#pragma once

#include "base/lanes.h"
#include "detection/slicer.h"

/* start + the cost of one point */
INLINE vf add_cost(vf start, const mimosm_point *t, vf g, vc v)
{
    return start + g * t->half_energy - v.re * t->re - v.im * t->im;
}

/* What a slicer needs of g, computed once for many v. */
typedef struct {
    vf g;
    vf to_cells; /* from v to grid steps */
    vf magnitudes[2][2];
    vf constants[2][2]; /* g·m²/2 of each magnitude */
} slice_gain;

INLINE slice_gain prepare_slice(const mimosm_slicer *slicer, mimosm_slice_method method, vf g)
{
    slice_gain gain = {.g = g};
    if (method == MIMOSM_SLICE_GRID || method == MIMOSM_SLICE_CROSS)
        gain.to_cells = (0.5F / slicer->unit) / g;
    for (int i = 0; method == MIMOSM_SLICE_AXES && i < 4; i++) {
        const float magnitude = slicer->magnitudes[i / 2][i % 2];
        gain.magnitudes[i / 2][i % 2] = vf_set(magnitude);
        gain.constants[i / 2][i % 2] = g * (0.5F * magnitude * magnitude);
    }
    return gain;
}

INLINE vf axis_cost(const vf magnitudes[2], const vf constants[2], vf v)
{
    v = vf_abs(v);
    return vf_min(constants[0] - v * magnitudes[0], constants[1] - v * magnitudes[1]);
}

typedef struct {
    vf cell; /* counted from the lowest level */
    vf cost;
} rounded;

/* The nearest of `levels` levels on one axis, without `margin` of them at each end. */
INLINE rounded round_axis(float unit, unsigned levels, unsigned margin, const slice_gain *gain,
                          vf v)
{
    const float last = (float)(levels - 1);
    const vf cell =
        vf_round(vf_clamp(v * gain->to_cells + 0.5F * last, (float)margin, last - (float)margin));
    const vf t = cell * (2 * unit) - last * unit;
    return (rounded){cell, t * (0.5F * gain->g * t - v)};
}

INLINE rounded round_rectangle(const mimosm_slicer *slicer, unsigned re_margin, unsigned im_margin,
                               const slice_gain *gain, vc v)
{
    const rounded re = round_axis(slicer->unit, slicer->levels[0], re_margin, gain, v.re);
    const rounded im = round_axis(slicer->unit, slicer->levels[1], im_margin, gain, v.im);
    return (rounded){re.cell * (float)slicer->levels[1] + im.cell, re.cost + im.cost};
}

INLINE rounded round_point(const mimosm_slicer *slicer, mimosm_slice_method method,
                           const slice_gain *gain, vc v)
{
    if (method == MIMOSM_SLICE_GRID)
        return round_rectangle(slicer, 0, 0, gain, v);
    const unsigned corner = slicer->levels[0] / 6;
    const rounded wide = round_rectangle(slicer, 0, corner, gain, v);
    const rounded tall = round_rectangle(slicer, corner, 0, gain, v);
    return (rounded){vf_select(vf_less(tall.cost, wide.cost), tall.cell, wide.cell),
                     vf_min(tall.cost, wide.cost)};
}

INLINE vf turned_cost(const mimosm_point *r, vf g, vc v)
{
    const vf along = v.re * r->re + v.im * r->im, across = v.im * r->re - v.re * r->im;
    return g * r->half_energy - vf_max(vf_abs(along), vf_abs(across));
}

/* The least cost. `method` is slicer->method, passed as a constant. */
INLINE vf slice_cost(const mimosm_slicer *slicer, mimosm_slice_method method,
                     const slice_gain *gain, vc v)
{
    if (method == MIMOSM_SLICE_SILENT)
        return vf_set(0);
    if (method == MIMOSM_SLICE_AXES)
        return axis_cost(gain->magnitudes[0], gain->constants[0], v.re) +
               axis_cost(gain->magnitudes[1], gain->constants[1], v.im);
    if (method == MIMOSM_SLICE_GRID || method == MIMOSM_SLICE_CROSS)
        return round_point(slicer, method, gain, v).cost;
    if (method == MIMOSM_SLICE_MIRROR)
        v = (vc){vf_abs(v.re), vf_abs(v.im)};
    vf least = vf_set(INFINITY);
    for (const mimosm_point *t = slicer->tried; t < slicer->tried + slicer->n_tried; t++)
        least = vf_min(least, method == MIMOSM_SLICE_TURN ? turned_cost(t, gain->g, v)
                                                          : add_cost(vf_set(0), t, gain->g, v));
    return least;
}

/* The label bits of the point of least cost. */
INLINE vu slice_label(const mimosm_slicer *slicer, vf g, vc v)
{
    if (slicer->cells) {
        const slice_gain gain = prepare_slice(slicer, MIMOSM_SLICE_GRID, g);
        return vu_lookup(slicer->cells,
                         vi_truncate(round_point(slicer, slicer->method, &gain, v).cell));
    }
    vf least = vf_set(INFINITY);
    vu label = vu_set(0);
    for (const mimosm_point *t = slicer->points; t < slicer->points + slicer->size; t++) {
        const vf cost = add_cost(vf_set(0), t, g, v);
        label = vu_select(vf_less(cost, least), vu_set(t->label), label);
        least = vf_min(cost, least);
    }
    return label;
}

/* The least metric among the codewords in which a bit is 0, and among those in which it is 1. */
typedef struct {
    vf of[2];
} bit_minima;

/* Takes the minima for the top bit of an index from `metrics`, and halves that array so that it
 * serves the next bit. */
INLINE bit_minima fold_top_bit(vf *restrict metrics, unsigned bit, bit_minima least)
{
    const size_t half = (size_t)1 << bit;
    for (size_t i = 0; i < half; i++) {
        least.of[0] = vf_min(least.of[0], metrics[i]);
        least.of[1] = vf_min(least.of[1], metrics[half + i]);
        metrics[i] = vf_min(metrics[i], metrics[half + i]);
    }
    return least;
}

INLINE bit_minima no_minima(void) { return (bit_minima){{vf_set(INFINITY), vf_set(INFINITY)}}; }
