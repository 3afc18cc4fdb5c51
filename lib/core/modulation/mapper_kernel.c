/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/bits.h"
#include "base/lanes_io.h"
#include "modulation/mapper_private.h"

/* Points each lane at its codeword in the table. `available` bytes of `bits` may be read. */
INLINE void look_up(const mimosm_mapper *mapper, const uint8_t *bits, size_t available,
                    size_t entries, const float *rows[LANES])
{
    const size_t width = mapper->codebook->bits;
    uint8_t padded[16 * (LANES + 1)];
    if (available < width * LANES + 16) {
        memset(padded, 0, sizeof padded);
        bits = memcpy(padded, bits, available);
    }
    for (unsigned lane = 0; lane < LANES; lane++, bits += width) {
        const uint32_t top = pack_eight_bits(bits);
        const uint32_t label = width <= 8 ? top >> (8 - width)
                                          : (top << 8 | pack_eight_bits(bits + 8)) >> (16 - width);
        rows[lane] = (const float *)(mapper->rows + label * entries);
    }
}

void KERNEL(mimosm_map)(mimosm_mapper *mapper, const uint8_t *bits, mimosm_complex *const *tx,
                        size_t codewords)
{
    const size_t width = mapper->codebook->bits, n_tx = mapper->codebook->n_tx;
    const size_t slots = mapper->codebook->slots, entries = slots * n_tx;
    vc *x = mapper->columns;

    for (size_t done = 0; done < codewords; done += LANES) {
        const unsigned count = lanes_left(done, codewords);
        const float *rows[LANES];
        if (mapper->tabulated) {
            look_up(mapper, bits + done * width, (codewords - done) * width, entries, rows);
        } else {
            for (unsigned lane = 0; lane < LANES; lane++) {
                mimosm_complex *row = mapper->rows + lane * entries;
                if (lane < count)
                    mimosm_mapper_encode(mapper, bits + (done + lane) * width, row);
                rows[lane] = (const float *)row;
            }
        }
        gather_rows(rows, 2 * entries, (vf *)x);
        for (size_t slot = 0; slot < slots; slot++)
            store_antennas(tx, n_tx, done * slots + slot, slots, count, x + slot * n_tx);
    }
}
