/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a batch of decisions to a detector's output. */
#pragma once

#include "base/bits.h"
#include "base/lanes_io.h"
#include "detection/detector.h"
#include "detection/search_lanes.h"

/* True where a codeword's samples, of this total energy, are finite and not silence. */
INLINE vmask is_signal(const mimosm_detector *detector, vf energy)
{
    return vf_less(vf_set(detector->least_energy), energy) & vf_less(energy, vf_set(INFINITY));
}

/* Puts bits `first` to `first + 7` of each lane in the batch's bytes. The last eight of a lane can
 * spill into the next lane, so call this for them first. */
INLINE void stage_eight_bits(const mimosm_detector *detector, size_t first, vu values)
{
    uint8_t *to = detector->bytes + first;
    const size_t bits = detector->bits;
    for (unsigned lane = 0; lane < LANES; lane++)
        unpack_eight_bits(to + lane * bits, (uint8_t)values[lane]);
}

INLINE void store_labels(const mimosm_detector *detector, vu labels, uint8_t *to, unsigned count)
{
    const size_t bits = detector->bits;
    labels <<= 32 - (uint32_t)bits;
    for (size_t group = (bits + 7) / 8; group-- > 0;)
        stage_eight_bits(detector, 8 * group, labels >> (uint32_t)(24 - 8 * group));
    memcpy(to, detector->bytes, count * bits);
}

/* A positive margin is a 1. */
INLINE void store_signs(const mimosm_detector *detector, const vf *margins, size_t bits,
                        uint8_t *to, unsigned count)
{
    for (size_t group = (bits + 7) / 8; group-- > 0;) {
        vu values = vu_set(0);
        for (size_t i = 0; i < 8 && 8 * group + i < bits; i++)
            values =
                vu_select(vf_less(vf_set(0), margins[8 * group + i]), values | 0x80U >> i, values);
        stage_eight_bits(detector, 8 * group, values);
    }
    memcpy(to, detector->bytes, count * bits);
}

/* Scales the margins in place. Those that overflowed, and those of invalid lanes, become 0. */
INLINE void store_soft_bits(const mimosm_detector *detector, vf *restrict margins, size_t bits,
                            vmask valid, float *to, unsigned count)
{
    const float gain = detector->llr_gain, limit = detector->llr_limit;
    for (size_t bit = 0; bit < bits; bit++)
        margins[bit] =
            vf_keep(valid & vf_finite(margins[bit]), vf_clamp(margins[bit] * gain, -limit, limit));
    store_rows(to, bits, count, margins);
}

/* Searches the statistics, and writes the batch that starts at codeword `done`. */
INLINE void search_and_store(const mimosm_detector *detector, vmask valid,
                             const mimosm_detector_output *output, size_t done, unsigned count)
{
    const size_t bits = detector->bits;
    if (detector->config.output == MIMOSM_OUTPUT_BITS) {
        store_labels(detector, KERNEL(mimosm_search_hard)(&detector->search, detector->statistics),
                     output->bits + done * bits, count);
        return;
    }
    KERNEL(mimosm_search_soft)(&detector->search, detector->statistics, detector->margins);
    store_soft_bits(detector, detector->margins, bits, valid, output->soft_bits + done * bits,
                    count);
}
