/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Eight bits of a stream (one per byte, first bit most significant) to and from one byte. */
#pragma once

#include <stdint.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "bit packing assumes little endian");

#define LOW_BIT_OF_BYTES UINT64_C(0x0101010101010101)
/* A product with this makes eight copies, nine bits apart. */
#define NINE_BIT_STEPS UINT64_C(0x8040201008040201)

static inline uint64_t load_eight_bits(const uint8_t *bits)
{
    uint64_t word;
    memcpy(&word, bits, sizeof word);
    return word & LOW_BIT_OF_BYTES;
}

static inline uint32_t pack_eight_bits(const uint8_t *bits)
{
    return (uint32_t)(load_eight_bits(bits) * NINE_BIT_STEPS >> 56);
}

static inline void unpack_eight_bits(uint8_t *bits, uint8_t byte)
{
    const uint64_t word = (byte * NINE_BIT_STEPS >> 7) & LOW_BIT_OF_BYTES;
    memcpy(bits, &word, sizeof word);
}
