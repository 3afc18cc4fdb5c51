/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The estimation error of PSAM, and the pilot power that serves a code best.
 * Li 2006, sections 3.3 and 6.5. */
#include "base/check.h"
#include "base/linalg.h"
#include "channel/channel_stats_private.h"
#include "trellis/bounds.h"

#include <gnuradio/mimosm/core/pilot_grid.h>

#include <math.h>

bool mimosm_link_quality_of(const mimosm_channel_stats *stats, const double *error_vars,
                            double noise_var, mimosm_link_quality *links, mimosm_error *error)
{
    if (!mimosm_check_given(error, "stats", stats) || !mimosm_check_given(error, "links", links))
        return false;
    const mimosm_channel_stats_values *channel = &stats->values;
    *links = (mimosm_link_quality){channel->n_tx, channel->n_rx, channel->link_powers, error_vars,
                                   noise_var};
    return (!stats->tx_root && !stats->rx_root && channel->k_factor == 0 &&
            channel->n_paths == 1) ||
           mimosm_fail(error, "stats must be flat, uncorrelated Rayleigh fading here");
}

static bool check(const mimosm_channel_stats *stats, const mimosm_psam *psam, double noise_var,
                  mimosm_error *error)
{
    mimosm_link_quality links;
    if (!mimosm_link_quality_of(stats, NULL, noise_var, &links, error) ||
        !mimosm_check_given(error, "psam", psam))
        return false;
    const mimosm_channel_stats_values *channel = &stats->values;
    return mimosm_check_real(error, "the doppler of stats over its samp_rate",
                             channel->doppler / channel->samp_rate, 0, 0.5) &&
           mimosm_check_int(error, "spacing (n_tx pilots and the data)", psam->spacing,
                            channel->n_tx + 1, 65536) &&
           mimosm_check_int(error, "length", psam->length, 1, MIMOSM_MAX_SPAN) &&
           (psam->slot == -1 ||
            mimosm_check_int(error, "slot", psam->slot, 0, psam->spacing - 1)) &&
           mimosm_check_real(error, "noise_var", noise_var, 1e-12, 1e30);
}

bool mimosm_psam_design(const mimosm_channel_stats *stats, const mimosm_psam *psam,
                        double noise_var, double *error_vars, double *taps, mimosm_error *error)
{
    if (!check(stats, psam, noise_var, error) ||
        !mimosm_check_given(error, "error_vars", error_vars) ||
        !mimosm_check_real(error, "pilot_power", psam->pilot_power, 1e-12, 1e12))
        return false;
    const mimosm_channel_stats_values *channel = &stats->values;
    const int n = psam->length, slot = psam->slot < 0 ? channel->n_tx : psam->slot;
    for (int link = 0; link < channel->n_rx * channel->n_tx; link++) {
        const double rate = 2 * M_PI * channel->doppler / channel->samp_rate *
                            channel->link_dopplers[link],
                     power = channel->link_powers[link];
        double among[MIMOSM_MAX_SPAN * MIMOSM_MAX_SPAN], across[MIMOSM_MAX_SPAN],
            weights[MIMOSM_MAX_SPAN];
        for (int i = 0; i < n; i++) {
            const int time = (i - n / 2) * psam->spacing + link % channel->n_tx;
            weights[i] = across[i] = power * j0(rate * (time - slot));
            for (int j = 0; j < n; j++)
                among[i * n + j] =
                    power * j0(rate * (i - j) * psam->spacing) +
                    (i == j ? fmax(noise_var / psam->pilot_power, 1e-12 * power) : 0);
        }
        if (!mimosm_solve_positive((size_t)n, among, 1, weights, error))
            return false;
        double left = power;
        for (int i = 0; i < n; i++) {
            left -= weights[i] * across[i];
            if (taps)
                taps[link * n + i] = weights[i];
        }
        error_vars[link] = fmin(fmax(left, 0), power);
    }
    return true;
}

typedef struct {
    const mimosm_trellis_code *code;
    const mimosm_channel_stats *stats;
    mimosm_psam psam;
    double noise_var, pilots; /* the latter: the weight of a frame's pilots in its power */
    mimosm_event_sum sum;
} power_split;

/* Less power for the data is the same as more noise. */
static bool bound_at(power_split *split, double log_power, double *bound, mimosm_error *error)
{
    const mimosm_channel_stats_values *channel = &split->stats->values;
    double error_vars[MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_TRELLIS_ANTENNAS];
    split->psam.pilot_power = exp(log_power);
    const double mean =
        (split->psam.spacing - channel->n_tx + split->pilots * split->psam.pilot_power) /
        split->psam.spacing;
    const mimosm_link_quality links = {channel->n_tx, channel->n_rx, channel->link_powers,
                                       error_vars, split->noise_var * mean};
    return mimosm_psam_design(split->stats, &split->psam, links.noise_var, error_vars, NULL,
                              error) &&
           mimosm_trellis_union_bound(split->code, &links, split->sum, bound, error);
}

bool mimosm_best_pilot_power(const mimosm_trellis_code *code, const mimosm_channel_stats *stats,
                             const mimosm_psam *psam, double noise_var, mimosm_event_sum sum,
                             bool radiated, double *pilot_power, mimosm_error *error)
{
    if (!mimosm_check_given(error, "code", code) ||
        !mimosm_check_given(error, "pilot_power", pilot_power) ||
        !check(stats, psam, noise_var, error) ||
        !mimosm_check_int(error, "the n_tx of stats", stats->values.n_tx, code->values.n_tx,
                          code->values.n_tx))
        return false;
    const double n_tx = (double)code->n_tx, golden = (sqrt(5) - 1) / 2;
    power_split split = {code, stats, *psam, noise_var, radiated ? n_tx : n_tx * n_tx, sum};
    /* The sum may diverge on both sides, so a coarse scan brackets the least one. */
    double best = 0, least = INFINITY, bounds[2];
    for (int step = -6; step <= 14; step++) {
        if (!bound_at(&split, 0.5 * step, bounds, error))
            return false;
        best = bounds[0] < least ? 0.5 * step : best;
        least = fmin(least, bounds[0]);
    }
    if (!(least > 0 && least < INFINITY))
        return mimosm_fail(
            error,
            least > 0
                ? "the union bound diverges at every pilot power; raise the SNR, or limit longest"
                : "longest is shorter than every error event of the code");
    double low = best - 0.5, high = best + 0.5;
    while (high - low > 1e-6) {
        const double inner = golden * (high - low);
        if (!bound_at(&split, high - inner, &bounds[0], error) ||
            !bound_at(&split, low + inner, &bounds[1], error))
            return false;
        if (bounds[0] < bounds[1])
            high = low + inner;
        else
            low = high - inner;
    }
    *pilot_power = exp((low + high) / 2);
    return true;
}
