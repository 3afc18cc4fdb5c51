/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Products of a table in lanes and plain vectors. */
#pragma once

#include "base/lanes.h"

/* out[s·out_step + row] = Σ_n table[row·length + n]·x[s·x_step + n] */
typedef struct {
    const vc *table;
    size_t rows, length;
    const mimosm_complex *x;
    size_t signals, x_step;
    vc *out;
    size_t out_step;
} product;

/* Both forms keep eight sums going for two signals, which hides the latency of a multiply-add. */
INLINE void multiply_two_rows(const product *p, size_t row, size_t signal, size_t signals)
{
    const vc *upper = p->table + row * p->length, *lower = upper + p->length;
    const mimosm_complex *x = p->x + signal * p->x_step;
    vc sums[2][2] = {0};
    for (size_t n = 0; n < p->length; n++) {
        UNROLL
        for (size_t s = 0; s < signals; s++) {
            const vc value = vc_set(x[s * p->x_step + n]);
            sums[s][0] = vc_add_mul(sums[s][0], upper[n], value);
            sums[s][1] = vc_add_mul(sums[s][1], lower[n], value);
        }
    }
    UNROLL
    for (size_t s = 0; s < signals; s++) {
        p->out[(signal + s) * p->out_step + row] = sums[s][0];
        p->out[(signal + s) * p->out_step + row + 1] = sums[s][1];
    }
}

INLINE void multiply_one_row(const product *p, size_t row, size_t signal, size_t signals)
{
    const vc *entries = p->table + row * p->length;
    const mimosm_complex *x = p->x + signal * p->x_step;
    vc by_re[2] = {0}, by_im[2] = {0};
    for (size_t n = 0; n < p->length; n++) {
        UNROLL
        for (size_t s = 0; s < signals; s++) {
            const vc value = vc_set(x[s * p->x_step + n]);
            by_re[s] = vc_add_scaled(by_re[s], entries[n], value.re);
            by_im[s] = vc_add_scaled(by_im[s], entries[n], value.im);
        }
    }
    UNROLL
    for (size_t s = 0; s < signals; s++)
        p->out[(signal + s) * p->out_step + row] =
            (vc){by_re[s].re - by_im[s].im, by_re[s].im + by_im[s].re};
}

INLINE void multiply_signals(const product *p, size_t signal, size_t signals)
{
    for (size_t row = 0; row + 1 < p->rows; row += 2)
        multiply_two_rows(p, row, signal, signals);
    if (p->rows % 2)
        multiply_one_row(p, p->rows - 1, signal, signals);
}

INLINE void multiply(product p)
{
    for (size_t signal = 0; signal + 1 < p.signals; signal += 2)
        multiply_signals(&p, signal, 2);
    if (p.signals % 2)
        multiply_signals(&p, p.signals - 1, 1);
}

/* Multiplies `lines` vectors of `n` entries by a plain n×n matrix. A vector's entries lie
 * `entry_step` apart, and the vectors `line_step`. */
INLINE void transform(const mimosm_complex *matrix, size_t n, size_t entry_step, size_t lines,
                      size_t line_step, const vc *restrict in, vc *restrict out)
{
    for (size_t line = 0; line < lines; line++, in += line_step, out += line_step) {
        for (size_t i = 0; i < n; i++) {
            vc sum = vc_zero();
            for (size_t k = 0; k < n; k++)
                sum = vc_add_mul(sum, vc_set(matrix[i * n + k]), in[k * entry_step]);
            out[i * entry_step] = sum;
        }
    }
}
