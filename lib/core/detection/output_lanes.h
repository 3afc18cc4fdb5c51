/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes a batch of decisions as bits or soft bits. */
#pragma once

#include "base/bits.h"
#include "base/lanes_io.h"
#include "detection/bit_output.h"

/* True where a codeword's samples, of this total energy, are finite and not silence. */
INLINE vmask is_signal(const mimosm_bit_output *out, vf energy)
{
    return vf_less(vf_set(out->least_energy), energy) & vf_less(energy, vf_set(INFINITY));
}

/* Puts bits `first` to `first + 7` of each lane in the batch's bytes. The last eight of a lane can
 * spill into the next lane, so call this for them first. */
INLINE void stage_eight_bits(const mimosm_bit_output *out, size_t first, vu values)
{
    uint8_t *to = out->bytes + first;
    const size_t bits = out->bits;
    for (unsigned lane = 0; lane < LANES; lane++)
        unpack_eight_bits(to + lane * bits, (uint8_t)values[lane]);
}

INLINE void store_labels(const mimosm_bit_output *out, vu labels, uint8_t *to, unsigned count)
{
    const size_t bits = out->bits;
    if (bits == 8 && count == LANES) { /* a product spreads four bits over four bytes */
        const vu high = (labels >> 4) * 0x08040201 >> 3 & 0x01010101,
                 low = (labels & 15) * 0x08040201 >> 3 & 0x01010101;
        vf_store(to, vf_zip_low((vf)high, (vf)low));
        vf_store(to + sizeof high, vf_zip_high((vf)high, (vf)low));
        return;
    }
    labels <<= 32 - (uint32_t)bits;
    for (size_t group = (bits + 7) / 8; group-- > 0;)
        stage_eight_bits(out, 8 * group, labels >> (uint32_t)(24 - 8 * group));
    memcpy(to, out->bytes, count * bits);
}

/* A positive margin is a 1. */
INLINE void store_signs(const mimosm_bit_output *out, const vf *margins, size_t bits, uint8_t *to,
                        unsigned count)
{
    for (size_t group = (bits + 7) / 8; group-- > 0;) {
        vu values = vu_set(0);
        for (size_t i = 0; i < 8 && 8 * group + i < bits; i++)
            values =
                vu_select(vf_less(vf_set(0), margins[8 * group + i]), values | 0x80U >> i, values);
        stage_eight_bits(out, 8 * group, values);
    }
    memcpy(to, out->bytes, count * bits);
}

/* Scales the margins in place. Those of invalid lanes become 0, and the others must be finite. */
INLINE void store_finite_soft_bits(const mimosm_bit_output *out, vf *restrict margins, size_t bits,
                                   vmask valid, float *to, unsigned count)
{
    const float gain = out->llr_gain, limit = out->llr_limit;
    for (size_t bit = 0; bit < bits; bit++)
        margins[bit] = vf_keep(valid, vf_limit(margins[bit] * gain, limit));
    store_rows(to, bits, count, margins);
}

/* The same, and margins that overflowed become 0 too. */
INLINE void store_soft_bits(const mimosm_bit_output *out, vf *restrict margins, size_t bits,
                            vmask valid, float *to, unsigned count)
{
    for (size_t bit = 0; bit < bits; bit++)
        margins[bit] = vf_keep(vf_finite(margins[bit]), margins[bit]);
    store_finite_soft_bits(out, margins, bits, valid, to, count);
}
