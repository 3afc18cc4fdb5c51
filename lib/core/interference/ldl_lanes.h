/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A covariance as L·D·Lᴴ, built from its samples by rotations. Unlike a sum of outer products, that
 * keeps the weak directions exact beside a strong interferer. */
#pragma once

#include "base/lanes_io.h"

#include <gnuradio/mimosm/core/irc.h>

/* n² vectors: D, and then L below its diagonal, row by row. */
INLINE vc *ldl_at(vf *f, size_t n, size_t row, size_t column)
{
    return (vc *)(f + n) + row * (row - 1) / 2 + column;
}

INLINE void ldl_start(vf *f, size_t n, vf loading)
{
    UNROLL
    for (size_t i = 0; i < n * n; i++)
        f[i] = i < n ? loading : vf_set(0);
}

/* Adds weight·v·vᴴ, and destroys v. */
INLINE void ldl_add(vf *restrict f, size_t n, vc *restrict v, vf weight)
{
    UNROLL
    for (size_t i = 0; i < n; i++) {
        const vf grown = f[i] + weight * vc_norm(v[i]), inverse = 1 / grown, kept = f[i] * inverse;
        const vc share = vc_scale(vc_conj(v[i]), weight * inverse);
        f[i] = grown;
        weight *= kept;
        for (size_t j = i + 1; j < n; j++) {
            vc *l = ldl_at(f, n, j, i);
            const vc rest = vc_sub_mul(v[j], v[i], *l);
            *l = vc_add_mul(vc_scale(*l, kept), share, v[j]);
            v[j] = rest;
        }
    }
}

/* x becomes L⁻¹x. Its entries lie `step` apart. */
INLINE void ldl_forward(vf *restrict f, size_t n, vc *restrict x, size_t step)
{
    UNROLL
    for (size_t i = 1; i < n; i++)
        for (size_t j = 0; j < i; j++)
            x[i * step] = vc_sub_mul(x[i * step], *ldl_at(f, n, i, j), x[j * step]);
}

/* x becomes (L·D·Lᴴ)⁻¹x. Returns the given x's quadratic form. */
INLINE vf ldl_solve(vf *restrict f, size_t n, vc *restrict x)
{
    vf form = vf_set(0);
    ldl_forward(f, n, x, 1);
    for (size_t i = n; i-- > 0;) {
        form += vc_norm(x[i]) / f[i];
        x[i] = vc_scale(x[i], 1 / f[i]);
        for (size_t j = i + 1; j < n; j++)
            x[i] = vc_sub_mul(x[i], vc_conj(*ldl_at(f, n, j, i)), x[j]);
    }
    return form;
}
