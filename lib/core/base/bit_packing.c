/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/bits.h"

#include <gnuradio/mimosm/core/bit_packing.h>

void mimosm_unpack_bits(const uint8_t *bytes, size_t count, uint8_t *bits)
{
    for (size_t i = 0; i < count; i++)
        unpack_eight_bits(bits + 8 * i, bytes[i]);
}

void mimosm_pack_bits(const uint8_t *bits, unsigned place, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t word;
        memcpy(&word, bits + 8 * i, sizeof word);
        word >>= place % 8;
        bytes[i] = (uint8_t)pack_eight_bits((const uint8_t *)&word);
    }
}

uint8_t mimosm_largest_byte(const uint8_t *bytes, size_t count)
{
    uint8_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = bytes[i] > largest ? bytes[i] : largest;
    return largest;
}
