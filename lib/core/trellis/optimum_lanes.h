/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The searches of the joint receiver. Lanes run across frames. */
#pragma once

#include "base/multiply_lanes.h"
#include "trellis/optimum.h"
#include "trellis/viterbi_lanes.h"

typedef struct {
    const mimosm_complex *const *rx;
    size_t first; /* frame */
    unsigned count;
    uint32_t starts[LANES]; /* of each lane's frame, from the first one's */
} frame_batch;

/* One element of every antenna, rotated and scaled. */
INLINE void load_element(const mimosm_optimum_receiver *receiver, const frame_batch *batch,
                         size_t element, vc *y)
{
    const size_t n_rx = receiver->n_rx, at = batch->first * receiver->grid->values.size + element;
    vc *raw = (vc *)receiver->samples + receiver->viterbi.code->slots * n_rx;
    for (size_t r = 0; r < n_rx; r++)
        raw[r] = vc_gather(batch->rx[r] + at, batch->starts);
    transform(receiver->forward, n_rx, 1, 1, 0, raw, y);
}

/* The samples of a step, as [slot][n_rx]. */
INLINE const vc *load_step(const mimosm_optimum_receiver *receiver, const frame_batch *batch,
                           size_t step)
{
    const size_t slots = receiver->viterbi.code->slots;
    vc *y = receiver->samples;
    for (size_t slot = 0; slot < slots; slot++)
        load_element(receiver, batch, receiver->grid->values.data_elements[step * slots + slot],
                     y + slot * receiver->n_rx);
    return y;
}

/* These start from the pilots' estimates, and leave the winners for the trace. */
void KERNEL(mimosm_kalman_search)(const mimosm_optimum_receiver *receiver,
                                  const frame_batch *batch);
void KERNEL(mimosm_spectral_search)(const mimosm_optimum_receiver *receiver,
                                    const frame_batch *batch);

/* Replaces each carrier's estimate by the mean given all pilots. */
void KERNEL(mimosm_spectral_smooth)(const mimosm_optimum_receiver *receiver);
