/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Links of unequal power and speed. */
#include "base/check.h"
#include "channel/channel_stats_private.h"

#include <math.h>

static bool set_powers(mimosm_channel_stats *stats, const double *given, size_t links,
                       mimosm_error *error)
{
    double *powers = mimosm_pool_alloc(&stats->pool, links, sizeof *powers);
    float *gains = mimosm_pool_alloc(&stats->pool, links, sizeof *gains);
    if (!mimosm_pool_ok(&stats->pool, error))
        return false;
    double mean = 0;
    bool equal = true;
    for (size_t i = 0; given && i < links; i++) {
        if (!mimosm_check_real(error, "link_powers", given[i], 1e-30, 1e30))
            return false;
        mean += given[i] / (double)links;
        equal &= given[i] == given[0];
    }
    for (size_t i = 0; i < links; i++) {
        powers[i] = equal ? 1 : given[i] / mean;
        gains[i] = (float)sqrt(powers[i]);
    }
    stats->values.link_powers = powers;
    stats->link_gains = equal ? NULL : gains;
    return true;
}

static bool set_speeds(mimosm_channel_stats *stats, const double *given, size_t links,
                       mimosm_error *error)
{
    double *speeds = mimosm_pool_alloc(&stats->pool, links, sizeof *speeds);
    if (!mimosm_pool_ok(&stats->pool, error))
        return false;
    stats->values.link_dopplers = speeds;
    stats->speeds[stats->n_speeds++] = 1;
    for (size_t i = 0; i < links; i++) {
        speeds[i] = given ? given[i] : 1;
        if (!mimosm_check_real(error, "link_dopplers (shares of doppler)", speeds[i], 1e-6, 1))
            return false;
        size_t known = 0;
        while (known < stats->n_speeds && stats->speeds[known] != speeds[i])
            known++;
        if (known == MIMOSM_MAX_SPEEDS)
            return mimosm_fail(error, "link_dopplers may have at most %d different values below 1",
                               MIMOSM_MAX_SPEEDS - 1);
        if (known == stats->n_speeds)
            stats->speeds[stats->n_speeds++] = speeds[i];
    }
    return true;
}

bool mimosm_set_links(mimosm_channel_stats *stats, const mimosm_channel_details *details,
                      mimosm_error *error)
{
    const size_t n_tx = (size_t)stats->values.n_tx, links = n_tx * (size_t)stats->values.n_rx;
    if (!set_powers(stats, details->link_powers, links, error) ||
        !set_speeds(stats, details->link_dopplers, links, error))
        return false;
    const double *powers = stats->values.link_powers, *speeds = stats->values.link_dopplers;
    stats->separable = true;
    for (size_t link = 0; link < links; link++) {
        const size_t in_first_row = link % n_tx, in_first_column = link - in_first_row;
        const bool rows_differ = speeds[link] != speeds[in_first_row];
        if ((rows_differ && stats->rx_root) ||
            (speeds[link] != speeds[in_first_column] && stats->tx_root))
            return mimosm_fail(error,
                               "link_dopplers differ between antennas that %s correlates; links of "
                               "different speeds must be independent",
                               rows_differ && stats->rx_root ? "rx_corr" : "tx_corr");
        const double ratio =
            powers[link] * powers[0] / (powers[in_first_row] * powers[in_first_column]);
        stats->separable &= !rows_differ && fabs(ratio - 1) < 1e-6;
    }
    return true;
}

bool mimosm_check_equal_links(mimosm_error *error, const mimosm_channel_stats *stats)
{
    return (!stats->link_gains && stats->n_speeds == 1) ||
           mimosm_fail(error,
                       "stats must have equal links here, without link_powers and link_dopplers");
}

double mimosm_row_power(const mimosm_channel_stats *stats, size_t row)
{
    const size_t n_tx = (size_t)stats->values.n_tx;
    double sum = 0;
    for (size_t a = 0; a < n_tx; a++)
        sum += stats->values.link_powers[row * n_tx + a];
    return sum / (double)n_tx;
}
