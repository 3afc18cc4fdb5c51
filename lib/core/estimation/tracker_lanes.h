/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps by which a kernel gets the channel: the frame, then each tile, then each batch. */
#pragma once

#include "base/multiply_lanes.h"
#include "estimation/tracker_private.h"

/* Takes the pilots of the frame at sample `first`, after which `ahead` frames can be read. Sets the
 * cover and the model. Returns false if the pilots are unusable. */
bool KERNEL(mimosm_track_frame)(mimosm_tracker *tracker, const mimosm_complex *const *rx,
                                size_t first, size_t ahead);

/* Estimates the tile's modes. The result's errors are those of the current noise. */
const mimosm_weights *KERNEL(mimosm_track_tile)(mimosm_tracker *tracker, const mimosm_tile *tile);

/* The same for one receive antenna of a split model. It is then the only one, number 0. */
const mimosm_weights *KERNEL(mimosm_track_antenna)(mimosm_tracker *tracker, const mimosm_tile *tile,
                                                   size_t row);

/* Sizes that the compiler may know. */
typedef struct {
    size_t n_tx, n_rx, slots;
} link_shape;

/* The estimate T·Ĥ of one batch, as [n_rx][slot][n_tx]. */
INLINE void estimate_batch(const mimosm_tracker *tracker, const mimosm_weights *weights,
                           link_shape s, size_t batch, vc *h)
{
    const size_t entries = s.slots * s.n_tx;
    multiply((product){(const vc *)weights->synthesis + batch * entries * weights->rank, entries,
                       weights->rank, tracker->coefficients, s.n_rx, tracker->step, h, entries});
    for (size_t slot = 0; weights->mean_phasors && slot < s.slots; slot++) {
        const vc phasor = vc_mul(((const vc *)weights->mean_phasors)[batch * s.slots + slot],
                                 vc_set(tracker->los_phasor));
        for (size_t r = 0; r < s.n_rx; r++) {
            vc *row = h + r * entries + slot * s.n_tx;
            for (size_t a = 0; a < s.n_tx; a++)
                row[a] = vc_add_mul(row[a], phasor,
                                    vc_set(tracker->model->rotated_mean[r * s.n_tx + a]));
        }
    }
}

/* The wanted pairs of E, for rotated antenna `r`. */
INLINE const vc *errors_of(const mimosm_tracker *tracker, const mimosm_weights *weights,
                           size_t batch, size_t r)
{
    const size_t spectra = tracker->model->spectra;
    return (const vc *)weights->errors +
           (batch * spectra + (r < spectra ? r : 0)) * tracker->task.n_pairs;
}
