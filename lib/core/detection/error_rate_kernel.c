/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/bits.h"
#include "base/lanes_io.h"
#include "detection/error_rate_private.h"

/* Writes the differences of `size` bytes, and returns whether there are any. */
INLINE bool compare(const uint8_t *sent, const uint8_t *received, size_t size, uint8_t *differences)
{
    vu seen = vu_set(0);
    size_t i = 0;
    for (; i + sizeof(vu) <= size; i += sizeof(vu)) {
        const vu difference = (vu)vf_load(sent + i) ^ (vu)vf_load(received + i);
        vf_store(differences + i, (vf)difference);
        seen |= difference;
    }
    uint32_t any = 0;
    for (; i < size; i++)
        any |= differences[i] = sent[i] ^ received[i];
    for (unsigned lane = 0; lane < LANES; lane++)
        any |= seen[lane];
    return any;
}

INLINE uint64_t sum_of_bytes(uint64_t word) { return word * LOW_BIT_OF_BYTES >> 56; }

void KERNEL(mimosm_count_errors)(const uint8_t *sent, const uint8_t *received, size_t bits,
                                 size_t codewords, uint8_t *scratch, mimosm_error_counts *counts)
{
    mimosm_error_counts sums = *counts;
    const size_t whole = (bits - 1) / 8 * 8, unused = 8 * (whole + 8 - bits);
    /* A batch has as many codewords as a vector has bytes. Most batches have no error. */
    for (size_t done = 0; done < codewords; done += sizeof(vu)) {
        const size_t count = codewords - done < sizeof(vu) ? codewords - done : sizeof(vu);
        if (!compare(sent + done * bits, received + done * bits, count * bits, scratch))
            continue;
        for (const uint8_t *codeword = scratch; codeword < scratch + count * bits;
             codeword += bits) {
            uint64_t errors = sum_of_bytes(load_eight_bits(codeword + whole) << unused);
            for (size_t i = 0; i < whole; i += 8)
                errors += sum_of_bytes(load_eight_bits(codeword + i));
            sums.bit_errors += errors;
            sums.bit_errors_squared += errors * errors;
            sums.codeword_errors += errors > 0;
        }
    }
    sums.codewords += codewords;
    sums.bits += codewords * bits;
    *counts = sums;
}
