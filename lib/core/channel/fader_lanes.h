/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of the fader's kernel that the channel's kernel calls. */
#pragma once

#include "base/lanes.h"
#include "channel/fader.h"

/* Fills fader->gains for the items `first + offsets`, which must not decrease along the lanes. */
void KERNEL(mimosm_fader_gains)(mimosm_fader *fader, uint64_t first, vu offsets);

/* Writes the csi of lanes `lane`, `lane + stride`, … below `count`. Returns the end of it. */
mimosm_complex *KERNEL(mimosm_fader_report)(const mimosm_fader *fader, size_t lane, size_t stride,
                                            unsigned count, mimosm_complex *csi);

/* Of the items `first` + `offsets`, in pieces. */
INLINE void find_times(const mimosm_fader *fader, uint64_t first, vu offsets, vd *times)
{
    const vd items = (double)(first - fader->base_item) + __builtin_convertvector((vi)offsets, vd);
    *times = fader->base_time + items * fader->step;
}

typedef struct {
    vf since[MIMOSM_KNOTS - 1]; /* each knot */
} piece_time;

INLINE piece_time time_in_piece(const mimosm_fader *fader, vf time)
{
    piece_time at;
    for (size_t knot = 0; knot < MIMOSM_KNOTS - 1; knot++)
        at.since[knot] = time - fader->knot_times[knot];
    return at;
}

INLINE vc gain_at(const mimosm_complex *knots, const piece_time *at)
{
    vc gain = vc_set(knots[MIMOSM_KNOTS - 1]);
#pragma GCC unroll 8
    for (size_t knot = MIMOSM_KNOTS - 1; knot-- > 0;)
        gain = vc_add_scaled(vc_set(knots[knot]), gain, at->since[knot]);
    return gain;
}
