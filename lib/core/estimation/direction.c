/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/direction.h"

#include "base/linalg.h"

#include <complex.h>
#include <math.h>

/* Each polynomial is x times the last, made orthogonal to all before it. Once is not enough in
 * double at high orders. */
void mimosm_polynomial_projector(size_t n, size_t order, double complex *projector)
{
    double basis[MIMOSM_MAX_ANTENNAS][MIMOSM_MAX_ANTENNAS];
    for (size_t k = 0; k < order; k++) {
        double *q = basis[k], norm = 0;
        for (size_t i = 0; i < n; i++)
            q[i] = k ? basis[k - 1][i] * ((double)i - (double)(n - 1) / 2) : 1;
        for (size_t earlier = 0; earlier < 2 * k; earlier++) {
            double along = 0;
            for (size_t i = 0; i < n; i++)
                along += q[i] * basis[earlier % k][i];
            for (size_t i = 0; i < n; i++)
                q[i] -= along * basis[earlier % k][i];
        }
        for (size_t i = 0; i < n; i++)
            norm += q[i] * q[i];
        for (size_t i = 0; i < n; i++)
            q[i] /= sqrt(norm);
    }
    for (size_t i = 0; i < n * n; i++) {
        projector[i] = 0;
        for (size_t k = 0; k < order; k++)
            projector[i] += basis[k][i / n] * basis[k][i % n];
    }
}

void mimosm_steer(size_t n, const double complex *projector, double direction,
                  double complex *steered)
{
    double complex phases[MIMOSM_MAX_ANTENNAS];
    for (size_t i = 0; i < n; i++)
        phases[i] = cexp(-2 * M_PI * I * (double)i * direction);
    for (size_t i = 0; i < n * n; i++)
        steered[i] = phases[i / n] * projector[i] * conj(phases[i % n]);
}

double mimosm_wrap_direction(double direction) { return direction - floor(direction + 0.5); }

static double direction_of(double complex step)
{
    return mimosm_wrap_direction(-carg(step) / (2 * M_PI));
}

double mimosm_lag_one_direction(size_t n, const double complex *correlation)
{
    double complex sum = 0;
    for (size_t i = 0; i + 1 < n; i++)
        sum += correlation[(i + 1) * n + i];
    return direction_of(sum);
}

/* All roots at once, by the iteration of Aberth and Ehrlich, which needs no memory. */
static void find_roots(const double complex *coefficients, size_t degree, double complex *roots)
{
    for (size_t i = 0; i < degree; i++)
        roots[i] = 1.3 * cexp(I * (2 * M_PI * (double)i / (double)degree + 0.4));
    double moved = 1;
    for (int round = 0; round < 200 && moved > 1e-10; round++) {
        moved = 0;
        for (size_t i = 0; i < degree; i++) {
            double complex value = coefficients[degree], slope = 0, repulsion = 0;
            for (size_t k = degree; k-- > 0;) {
                slope = slope * roots[i] + value;
                value = value * roots[i] + coefficients[k];
                repulsion += k == i ? 0 : 1 / (roots[i] - roots[k]);
            }
            const double complex step = value / (slope - value * repulsion);
            roots[i] -= step;
            moved = fmax(moved, cabs(step));
        }
    }
}

double mimosm_refine_direction(size_t n, const double complex *correlation,
                               const double complex *projector, double direction,
                               double complex *work)
{
    if (n < 2)
        return direction;
    /* The free diagonal is exp(−j2π·i·direction)·(R·P)_ii over a positive number. */
    mimosm_steer(n, projector, direction, work);
    mimosm_matrix_product(n, n, n, correlation, work, work + n * n);
    double complex coefficients[MIMOSM_MAX_ANTENNAS], roots[MIMOSM_MAX_ANTENNAS];
    for (size_t i = 0; i < n; i++)
        coefficients[i] = cexp(I * (2 * M_PI * (double)i * direction + carg(work[n * n]) -
                                    carg(work[n * n + i * n + i])));
    coefficients[0] -= (double)n;
    find_roots(coefficients, n - 1, roots);
    size_t best = 0;
    for (size_t i = 1; i + 1 < n; i++)
        best = fabs(cabs(roots[i]) - 1) < fabs(cabs(roots[best]) - 1) ? i : best;
    return isfinite(cabs(roots[best])) ? direction_of(roots[best]) : direction;
}
