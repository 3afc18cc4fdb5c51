/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/phase_fit.h"

#include <math.h>

void mimosm_phase_fit_init(mimosm_phase_fit *fit, mimosm_pool *pool, const double *times,
                           size_t count, double most_rate)
{
    const size_t pair = sizeof(double complex), one = sizeof(double);
    *fit = (mimosm_phase_fit){count,
                              times,
                              most_rate,
                              mimosm_pool_alloc(pool, count, pair),
                              mimosm_pool_alloc(pool, count, sizeof(size_t)),
                              mimosm_pool_alloc(pool, count, pair),
                              mimosm_pool_alloc(pool, count, pair),
                              mimosm_pool_alloc(pool, count, one),
                              mimosm_pool_alloc(pool, count, one),
                              mimosm_pool_alloc(pool, count, one),
                              mimosm_pool_alloc(pool, count, one)};
}

static double wrapped(double angle) { return angle - 2 * M_PI * rint(angle / (2 * M_PI)); }

/* The peak of the periodogram, on a grid of an eighth of a cycle over the whole time. */
static double coarse_rate(const mimosm_phase_fit *fit, size_t n)
{
    const double step = M_PI_4 / (fit->times[fit->count - 1] - fit->times[0]);
    const int most = (int)fmin(fit->most_rate / step + 1, 256);
    for (size_t i = 0; i < n; i++) {
        const double time = fit->times[fit->seen[i]];
        fit->steps[i] = cexp(-I * step * time);
        fit->rotated[i] = fit->observations[fit->seen[i]] * cexp(I * step * most * time);
    }
    double best = 0, highest = -1;
    for (int index = -most; index <= most; index++) {
        double complex sum = 0;
        for (size_t i = 0; i < n; i++) {
            sum += fit->rotated[i];
            fit->rotated[i] *= fit->steps[i];
        }
        const double power = creal(sum * conj(sum));
        best = power > highest ? index * step : best;
        highest = power > highest ? power : highest;
    }
    return best;
}

/* A Kalman filter on the angles, for a walk of this variance per unit of time. It unwraps them on
 * its way. Returns the negative log-likelihood. */
static double follow(const mimosm_phase_fit *fit, size_t n, double walk)
{
    double mean = fit->means[0], variance = 1, cost = 0, product = 1;
    for (size_t i = 0; i < n; i++) {
        const double noise = fit->noises[i];
        variance += i ? walk * (fit->times[fit->seen[i]] - fit->times[fit->seen[i - 1]]) : 0;
        const double surprise = wrapped(fit->angles[i] - mean), total = variance + noise;
        fit->angles[i] = mean + surprise;
        fit->means[i] = mean += surprise * variance / total;
        fit->variances[i] = variance *= noise / total;
        cost += surprise * surprise / total;
        product *= total;
        if (i % 8 == 7 || i + 1 == n) {
            cost += log(product);
            product = 1;
        }
    }
    return cost;
}

/* Takes the weighted least-squares line out of the angles, and returns its slope. */
static double remove_line(const mimosm_phase_fit *fit, size_t n)
{
    double weights = 0, centre = 0, spread = 0, slope = 0;
    for (size_t i = 0; i < n; i++) {
        weights += 1 / fit->noises[i];
        centre += fit->times[fit->seen[i]] / fit->noises[i];
    }
    for (size_t i = 0; i < n; i++) {
        const double time = fit->times[fit->seen[i]] - centre / weights;
        spread += time * time / fit->noises[i];
        slope += time * fit->angles[i] / fit->noises[i];
    }
    slope = spread > 0 ? slope / spread : 0;
    for (size_t i = 0; i < n; i++)
        fit->angles[i] -= slope * fit->times[fit->seen[i]];
    return slope;
}

static void smooth(const mimosm_phase_fit *fit, size_t n, double start, double span)
{
    /* The candidates move the phase by 0.003 to 3 radians over the whole time. */
    double walk = 0, least = INFINITY, candidate = 1e-5 / span;
    for (int tries = 0; tries < 7; tries++) {
        fit->means[0] = start;
        const double cost = follow(fit, n, candidate);
        walk = cost < least ? candidate : walk;
        least = cost < least ? cost : least;
        candidate *= 10;
    }
    fit->means[0] = start;
    follow(fit, n, walk);
    for (size_t i = n - 1; i-- > 0;) {
        const double ahead =
            fit->variances[i] + walk * (fit->times[fit->seen[i + 1]] - fit->times[fit->seen[i]]);
        fit->means[i] += (fit->means[i + 1] - fit->means[i]) * fit->variances[i] / ahead;
    }
}

double mimosm_fit_phase(const mimosm_phase_fit *fit, double *phases)
{
    size_t n = 0;
    for (size_t s = 0; s < fit->count; s++) {
        const double square = creal(fit->observations[s] * conj(fit->observations[s]));
        phases[s] = 0;
        if (square > 1e-12 && square < 1e60)
            fit->seen[n++] = s;
    }
    if (!n)
        return 0;
    const double span = fit->times[fit->count - 1] - fit->times[0];
    double rate = coarse_rate(fit, n);
    for (size_t i = 0; i < n; i++) {
        const double complex observation = fit->observations[fit->seen[i]];
        fit->angles[i] = wrapped(carg(observation) - rate * fit->times[fit->seen[i]]);
        fit->noises[i] = 1 / sqrt(creal(observation * conj(observation)));
    }
    fit->means[0] = fit->angles[0];
    follow(fit, n, 1 / span);
    rate += remove_line(fit, n);
    smooth(fit, n, fit->angles[0], span);
    for (size_t s = 0, i = 0; s < fit->count; s++) {
        i += i + 1 < n && fit->seen[i + 1] <= s;
        const size_t next = i + 1 < n && fit->seen[i] < s ? i + 1 : i;
        const double from = fit->times[fit->seen[i]],
                     share = next > i
                                 ? (fit->times[s] - from) / (fit->times[fit->seen[next]] - from)
                                 : 0;
        phases[s] =
            rate * fit->times[s] + fit->means[i] + share * (fit->means[next] - fit->means[i]);
    }
    return rate;
}
