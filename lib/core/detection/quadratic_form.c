/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Inverts the moment function: P = (1/2πj)·∫ exp(−s·offset)/(s·Π(1 + s·λ)) ds, along any path that
 * crosses the real axis between 0 and the first pole to its right. */
#include "detection/quadratic_form.h"

#include <complex.h>
#include <math.h>

static double complex log_integrand(const double *values, size_t count, double offset,
                                    double complex s)
{
    double complex sum = -s * offset - clog(s);
    for (size_t i = 0; i < count; i++)
        sum -= clog(1 + s * values[i]);
    return sum;
}

/* Where the integrand is least on the real axis, so that nothing cancels along the path. */
static double find_saddle(const double *values, size_t count, double offset)
{
    double high = values[0] < 0 ? -1 / values[0] : ((double)count + 1) / -offset,
           low = high * 1e-40;
    for (int step = 0; step < 80; step++) {
        const double s = sqrt(low * high);
        double slope = -offset - 1 / s;
        for (size_t i = 0; i < count; i++)
            slope -= values[i] / (1 + s * values[i]);
        *(slope < 0 ? &low : &high) = s;
    }
    return low;
}

double mimosm_probability_negative(const double *values, size_t count, double offset)
{
    if (values[0] >= 0 && offset >= 0)
        return 0;
    const double saddle = find_saddle(values, count, offset);
    double curvature = 1 / (saddle * saddle);
    for (size_t i = 0; i < count; i++)
        curvature += pow(values[i] / (1 + saddle * values[i]), 2);

    /* A hyperbola that leans to the side where exp(−s·offset) dies away. On it the trapezoidal
     * rule converges geometrically. */
    const double width = 1 / sqrt(curvature), lean = copysign(0.2, offset), step = 0.02;
    double sum = 0;
    for (int i = 0; i < 2000; i++) {
        const double u = (i + 0.5) * step;
        const double complex s = saddle + width * (lean * (cosh(u) - 1) + I * sinh(u));
        sum += cimag(cexp(log_integrand(values, count, offset, s)) * width *
                     (lean * sinh(u) + I * cosh(u)));
    }
    return fmin(fmax(sum * step / M_PI, 0), 1);
}
