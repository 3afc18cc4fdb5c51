/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/channel_stats_private.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>

static bool set_correlation(mimosm_pool *pool, const mimosm_correlation *correlation,
                            const char *end, size_t n, const double complex **matrix,
                            const mimosm_complex **root, mimosm_error *error)
{
    double complex *entries = mimosm_pool_alloc(pool, n * n, sizeof *entries);
    *matrix = entries;
    return mimosm_pool_ok(pool, error) &&
           mimosm_correlation_matrix(correlation, end, n, entries, error) &&
           mimosm_correlation_root(pool, entries, end, n, root, error);
}

static bool set_los(mimosm_channel_stats *stats, const double complex *given, mimosm_error *error)
{
    const size_t links = (size_t)stats->values.n_tx * (size_t)stats->values.n_rx;
    double complex *los = mimosm_pool_alloc(&stats->pool, links, sizeof *los);
    if (!mimosm_pool_ok(&stats->pool, error))
        return false;
    double power = 0;
    for (size_t i = 0; i < links; i++) {
        los[i] = given ? given[i] : sqrt(stats->values.link_powers[i]);
        power += creal(los[i] * conj(los[i])) / (double)links;
    }
    if (!mimosm_check_finite(error, "los", los, links) ||
        !mimosm_check_real(error, "the mean power of los", power, 1e-200, 1e200))
        return false;
    for (size_t i = 0; i < links; i++)
        los[i] /= sqrt(power);
    stats->values.los = los;
    return true;
}

static bool set_paths(mimosm_channel_stats *stats, const mimosm_channel_stats_config *config,
                      mimosm_error *error)
{
    mimosm_channel_stats_values *values = &stats->values;
    mimosm_paths *scatter = &stats->scatter;
    if (!mimosm_profile_paths(&config->profile, scatter, error))
        return false;
    values->profile = scatter->name;
    values->n_paths = scatter->count;
    values->delays = scatter->delays;
    values->powers = stats->total_powers;
    values->k_factor = config->k_factor > 0 ? config->k_factor : scatter->k_factor;
    values->los_doppler = config->los_doppler ? *config->los_doppler : scatter->los_doppler;
    stats->los_path = scatter->los_path;
    for (size_t path = 0; path < scatter->count; path++)
        stats->total_powers[path] = scatter->powers[path] / (1 + values->k_factor);
    stats->total_powers[stats->los_path] += values->k_factor / (1 + values->k_factor);
    return mimosm_check_real(error, "los_doppler", values->los_doppler, -1, 1) &&
           mimosm_delay_filters(scatter, values->samp_rate, stats->filters, &values->latency,
                                error);
}

mimosm_channel_stats *
mimosm_channel_stats_create_detailed(const mimosm_channel_stats_config *config,
                                     const mimosm_channel_details *details, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "details", details) ||
        !mimosm_check_real(error, "path_corr", details->path_corr, -1, 1) ||
        !mimosm_check_antennas(error, "n_tx", config->n_tx) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_real(error, "k_factor", config->k_factor, 0, 1e30) ||
        !mimosm_check_real(error, "doppler", config->doppler, 0, 1e12) ||
        !mimosm_check_real(error, "samp_rate", config->samp_rate, 1e-6, 1e12))
        return NULL;
    mimosm_channel_stats *stats = mimosm_object_create(sizeof *stats, error);
    if (!stats)
        return NULL;
    mimosm_channel_stats_values *values = &stats->values;
    values->n_tx = config->n_tx;
    values->n_rx = config->n_rx;
    values->doppler = config->doppler;
    values->samp_rate = config->samp_rate;
    values->path_corr = details->path_corr;
    if (set_correlation(&stats->pool, &config->tx_corr, "tx_corr", (size_t)config->n_tx,
                        &values->tx_corr, &stats->tx_root, error) &&
        set_correlation(&stats->pool, &config->rx_corr, "rx_corr", (size_t)config->n_rx,
                        &values->rx_corr, &stats->rx_root, error) &&
        mimosm_set_links(stats, details, error) && set_los(stats, config->los, error) &&
        set_paths(stats, config, error))
        return stats;
    mimosm_channel_stats_destroy(stats);
    return NULL;
}

mimosm_channel_stats *
mimosm_channel_stats_create_correlated(const mimosm_channel_stats_config *config, double path_corr,
                                       mimosm_error *error)
{
    return mimosm_channel_stats_create_detailed(
        config, &(mimosm_channel_details){.path_corr = path_corr}, error);
}

mimosm_channel_stats *mimosm_channel_stats_create(const mimosm_channel_stats_config *config,
                                                  mimosm_error *error)
{
    return mimosm_channel_stats_create_correlated(config, 0, error);
}

const mimosm_channel_stats_values *mimosm_channel_stats_get(const mimosm_channel_stats *stats)
{
    return &stats->values;
}

void mimosm_channel_stats_destroy(mimosm_channel_stats *stats) { mimosm_object_destroy(stats); }
