/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The singular value decomposition by one-sided Jacobi rotations, which never forms HᴴH. */
#pragma once

#include "base/lanes.h"

/* Turns columns i and j by the cosine c and the complex sine s. */
INLINE void rotate_columns(vc *matrix, size_t rows, size_t n, size_t i, size_t j, vf c, vc s)
{
    for (vc *row = matrix; row < matrix + rows * n; row += n) {
        const vc a = row[i], b = row[j];
        row[i] = vc_sub_mul(vc_scale(a, c), vc_conj(s), b);
        row[j] = vc_add_mul(vc_scale(b, c), s, a);
    }
}

/* Makes two columns orthogonal. Returns 1 in the lanes that needed it; the others stay exactly as
 * they are, so that a lane does not depend on how long its neighbours take. */
INLINE vf separate_columns(vc *h, vc *v, size_t rows, size_t n, size_t i, size_t j)
{
    vf first = vf_set(0), second = vf_set(0);
    vc overlap = vc_zero();
    for (const vc *row = h; row < h + rows * n; row += n) {
        first = vc_add_norm(first, row[i]);
        second = vc_add_norm(second, row[j]);
        overlap = vc_add_conj_mul(overlap, row[i], row[j]);
    }
    const vf square = vc_norm(overlap), gap = second - first;
    const vmask needed = vf_less(
        1e-12F * first * second + 1e-14F * (first * first + second * second) + 1e-26F, square);
    /* The tangent over |overlap|. */
    const vf ratio =
        vf_keep(needed, vf_flip(2 / (vf_abs(gap) + vf_sqrt(gap * gap + 4 * square)), gap));
    const vf c = 1 / vf_sqrt(1 + ratio * ratio * square);
    const vc s = vc_scale(overlap, ratio * c);
    rotate_columns(h, rows, n, i, j, c, s);
    rotate_columns(v, n, n, i, j, c, s);
    return vf_keep(needed, vf_set(1));
}

/* Replaces H, whose peak is near 1, by H·V. Fills V, and the squared singular values, in no order.
 */
static inline void decompose(vc *h, size_t rows, size_t n, vc *v, vf *squares)
{
    for (size_t i = 0; i < n * n; i++)
        v[i] = (vc){vf_set(i % (n + 1) ? 0.0F : 1.0F), vf_set(0)};
    for (int sweep = 0; sweep < 20; sweep++) {
        vf rotated = vf_set(0);
        for (size_t j = 1; j < n; j++)
            for (size_t i = 0; i < j; i++)
                rotated += separate_columns(h, v, rows, n, i, j);
        if (vf_total(rotated) == 0)
            break;
    }
    for (size_t j = 0; j < n; j++) {
        squares[j] = vf_set(0);
        for (size_t r = 0; r < rows; r++)
            squares[j] = vc_add_norm(squares[j], h[r * n + j]);
    }
}
