/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fractional-delay filters.
 *
 * A windowed sinc loses power near the Nyquist frequency, and scaling it back up makes the band
 * too strong instead. These filters are a least-squares fit to the pure delay within the band,
 * with the target beyond it raised just enough for unit energy. So a path has its stated power
 * both for an OFDM signal and for a white one. */
#include "base/check.h"
#include "base/linalg.h"
#include "channel/channel_stats_private.h"

#include <math.h>

enum { TAPS = MIMOSM_FILTER_TAPS };

static const double band = 0.82;         /* of the sample rate; Wi-Fi fills 0.81 */
static const double outer_weight = 1e-4; /* of the error beyond the band */
static const double whole_enough = 1e-4; /* samples from a whole delay */

static double sinc(double x) { return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x); }
static double in_band(double lag) { return band * sinc(band * lag); }
static double out_of_band(double lag) { return outer_weight * (sinc(lag) - in_band(lag)); }

static bool design(double fraction, float *taps, mimosm_error *error)
{
    double normal[TAPS][TAPS], fit[TAPS][2];
    for (int i = 0; i < TAPS; i++) {
        for (int j = 0; j < TAPS; j++)
            normal[i][j] = in_band(i - j) + out_of_band(i - j);
        fit[i][0] = in_band(i - MIMOSM_FILTER_LEAD - fraction);
        fit[i][1] = out_of_band(i - MIMOSM_FILTER_LEAD - fraction);
    }
    if (!mimosm_solve_positive(TAPS, (double *)normal, 2, (double *)fit, error))
        return false;

    /* ‖inner + gain·outer‖² = 1 is a quadratic in the gain. */
    double inner = 0, cross = 0, outer = 0;
    for (int i = 0; i < TAPS; i++) {
        inner += fit[i][0] * fit[i][0];
        cross += fit[i][0] * fit[i][1];
        outer += fit[i][1] * fit[i][1];
    }
    const double gain = (sqrt(cross * cross + outer * (1 - inner)) - cross) / outer;
    for (int i = 0; i < TAPS; i++)
        taps[i] = (float)(fit[i][0] + gain * fit[i][1]);
    return true;
}

static bool is_whole(double delay) { return fabs(delay - round(delay)) < whole_enough; }

bool mimosm_delay_filters(const mimosm_paths *paths, double samp_rate, mimosm_delay_filter *filters,
                          int *latency, mimosm_error *error)
{
    *latency = 0;
    for (size_t path = 0; path < paths->count; path++) {
        const double delay = paths->delays[path] * samp_rate;
        if (!mimosm_check_real(error, "a delay of the profile in samples (seconds x samp_rate)",
                               delay, 0, MIMOSM_MAX_DELAY))
            return false;
        if (!is_whole(delay) && MIMOSM_FILTER_LEAD - (int)delay > *latency)
            *latency = MIMOSM_FILTER_LEAD - (int)delay;
    }
    for (size_t path = 0; path < paths->count; path++) {
        const double delay = paths->delays[path] * samp_rate;
        if (is_whole(delay)) {
            filters[path] = (mimosm_delay_filter){(unsigned)(lround(delay) + *latency), 1, {1}};
            continue;
        }
        filters[path].first = (unsigned)((int)delay + *latency - MIMOSM_FILTER_LEAD);
        filters[path].n_taps = TAPS;
        if (!design(delay - floor(delay), filters[path].taps, error))
            return false;
    }
    return true;
}
