/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Regularised least squares by modified Gram-Schmidt, which does not square the condition number
 * as HᴴH does.
 *
 * The columns of H, stacked on diag(√loading), become orthogonal: Q = H·U on top, with U unit
 * upper triangular, and diag(√loading)·U below. With D their squared lengths,
 * (HᴴH + diag(loading))⁻¹ = U·D⁻¹·Uᴴ. Without loading this is the plain QR. */
#pragma once

#include "base/lanes.h"

typedef struct {
    size_t n_tx, n_rx;
    const float *loading;
    vc *q;       /* [n_rx][n_tx]; H before factoring */
    vc *u;       /* [n_tx][n_tx], above the diagonal */
    vf *inverse; /* 1/D */
    vc *b;       /* U⁻¹, in the same form; may be NULL */
} qr_factors;

/* Takes column i of the stack out of the vector with `top` above and `bottom` below it, whose
 * entries lie `step` apart. Only the bottom's entries before i can be other than 0 so far.
 * Returns how much of the column there was. */
INLINE vc qr_project(const qr_factors *f, size_t i, vc *top, vc *bottom, size_t step)
{
    const size_t n_tx = f->n_tx;
    vc overlap = vc_zero();
    UNROLL
    for (size_t r = 0; r < f->n_rx; r++)
        overlap = vc_add_conj_mul(overlap, f->q[r * n_tx + i], top[r * step]);
    UNROLL
    for (size_t k = 0; k < i; k++)
        overlap = vc_add_conj_mul(overlap, vc_scale(f->u[k * n_tx + i], vf_set(f->loading[k])),
                                  bottom[k * step]);
    const vc share = vc_scale(overlap, f->inverse[i]);
    UNROLL
    for (size_t r = 0; r < f->n_rx; r++)
        top[r * step] = vc_sub_mul(top[r * step], f->q[r * n_tx + i], share);
    UNROLL
    for (size_t k = 0; k < i; k++)
        bottom[k * step] = vc_sub_mul(bottom[k * step], f->u[k * n_tx + i], share);
    bottom[i * step] = (vc){-share.re, -share.im};
    return share;
}

INLINE vf qr_column_power(const qr_factors *f, size_t j, vf start)
{
    UNROLL
    for (size_t r = 0; r < f->n_rx; r++)
        start = vc_add_norm(start, f->q[r * f->n_tx + j]);
    return start;
}

/* Returns the lanes that are finite and have full rank: no column loses 100 dB or more to the
 * ones before it, which would leave only rounding error. */
INLINE vmask qr_factor(const qr_factors *f)
{
    vmask regular = vf_less(vf_set(0), vf_set(1));
    UNROLL
    for (size_t j = 0; j < f->n_tx; j++) {
        const vf before = qr_column_power(f, j, vf_set(f->loading[j]));
        UNROLL
        for (size_t i = 0; i < j; i++) {
            const vc share = qr_project(f, i, f->q + j, f->u + j, f->n_tx);
            if (f->b)
                f->b[i * f->n_tx + j] = share;
        }
        vf length = qr_column_power(f, j, vf_set(f->loading[j]));
        UNROLL
        for (size_t k = 0; k < j; k++)
            length += f->loading[k] * vc_norm(f->u[k * f->n_tx + j]);
        regular &= vf_less(before * 1e-10F, length);
        f->inverse[j] = 1 / length;
    }
    return regular;
}

/* Entry [a,a] of (HᴴH + diag(loading))⁻¹. */
INLINE vf qr_inverse_diagonal(const qr_factors *f, size_t a)
{
    vf sum = f->inverse[a];
    UNROLL
    for (size_t j = a + 1; j < f->n_tx; j++)
        sum += f->inverse[j] * vc_norm(f->u[a * f->n_tx + j]);
    return sum;
}

/* x = (HᴴH + diag(loading))⁻¹·Hᴴy. It uses y as scratch. */
INLINE void qr_solve(const qr_factors *f, vc *y, vc *x)
{
    UNROLL
    for (size_t i = 0; i < f->n_tx; i++)
        qr_project(f, i, y, x, 1);
    UNROLL
    for (size_t i = 0; i < f->n_tx; i++)
        x[i] = (vc){-x[i].re, -x[i].im};
}
