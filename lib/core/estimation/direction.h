/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The direction of departure, from R = Σ g·gᴴ over the rows g of a channel. */
#pragma once

#include <gnuradio/mimosm/core/common.h>

/* The projector on the first `order` polynomials at n equally spaced points, n ≤ 64. */
void mimosm_polynomial_projector(size_t n, size_t order, mimosm_complex_double *projector);

/* P = W·projector·Wᴴ, with W = diag(exp(−j2π·i·direction)). */
void mimosm_steer(size_t n, const mimosm_complex_double *projector, double direction,
                  mimosm_complex_double *steered);

/* Into [−½, ½). */
double mimosm_wrap_direction(double direction);

/* From the phase between neighbouring antennas. */
double mimosm_lag_one_direction(size_t n, const mimosm_complex_double *correlation);

/* One round of the alternating fit, equations 3.12 to 3.18. `work` holds two matrices. */
double mimosm_refine_direction(size_t n, const mimosm_complex_double *correlation,
                               const mimosm_complex_double *projector, double direction,
                               mimosm_complex_double *work);
