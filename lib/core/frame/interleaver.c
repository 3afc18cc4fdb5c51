/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <gnuradio/mimosm/core/interleaver.h>

#include <string.h>

enum { TILE = 16 }; /* rows whose cache lines stay while the columns pass */

static inline __attribute__((always_inline)) void transpose(const char *from, char *to, size_t rows,
                                                            size_t columns, size_t size)
{
    for (size_t first = 0; first < rows; first += TILE) {
        const size_t end = first + TILE < rows ? first + TILE : rows;
        for (size_t column = 0; column < columns; column++)
            for (size_t row = first; row < end; row++)
                memcpy(to + (column * rows + row) * size, from + (row * columns + column) * size,
                       size);
    }
}

void mimosm_interleave(const void *from, void *to, size_t rows, size_t columns, size_t size,
                       size_t blocks)
{
    for (size_t block = 0; block < blocks; block++) {
        const char *in = (const char *)from + block * rows * columns * size;
        char *out = (char *)to + block * rows * columns * size;
        /* A constant size makes each copy one vector move. */
        switch (size) {
        case 4:
            transpose(in, out, rows, columns, 4);
            break;
        case 8:
            transpose(in, out, rows, columns, 8);
            break;
        case 16:
            transpose(in, out, rows, columns, 16);
            break;
        case 32:
            transpose(in, out, rows, columns, 32);
            break;
        default:
            transpose(in, out, rows, columns, size);
        }
    }
}
