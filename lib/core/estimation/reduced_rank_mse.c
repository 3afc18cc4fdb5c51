/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The error of the reduced-rank estimator, Cheng 2016, section 3.4: the channel's power that the
 * projections lose, and the noise that they keep. Each is a product over the four axes. */
#include "base/check.h"
#include "channel/channel_stats_private.h"
#include "estimation/direction.h"
#include "estimation/reduced_rank_private.h"

#include <complex.h>
#include <math.h>

/* tr(P·R)/n */
static double kept_share(size_t n, const double complex *projector,
                         const double complex *correlation)
{
    double sum = 0;
    for (size_t i = 0; i < n * n; i++)
        sum += creal(projector[i] * conj(correlation[i]));
    return sum / (double)n;
}

static double kept_over_time(const mimosm_reduced_rank *e, double doppler)
{
    const mimosm_axis *axis = &e->axes[MIMOSM_OVER_TIME];
    const double frame_time = e->grid->values.config.symbol_time * (double)e->grid->symbols;
    double sum = 0;
    for (size_t i = 0; i < axis->size; i++)
        for (size_t j = 0; j < axis->size; j++)
            sum += creal(axis->projector[i * axis->size + j]) *
                   j0(2 * M_PI * doppler * frame_time * ((double)i - (double)j));
    return sum / (double)axis->size;
}

static double kept_over_frequency(const mimosm_reduced_rank *e, const mimosm_paths *paths)
{
    const mimosm_pilot_grid_config *frame = &e->grid->values.config;
    double sum = 0;
    for (size_t path = 0; path < paths->count; path++) {
        for (size_t m = 0; m < e->rank; m++) {
            double complex along = 0;
            for (size_t k = 0; k < e->grid->n_subcarriers; k++)
                along += conj(e->basis[k * e->rank + m]) *
                         cexp(-2 * M_PI * I * frame->subcarriers[k] * frame->subcarrier_spacing *
                              paths->delays[path]);
            sum += paths->powers[path] * creal(along * conj(along));
        }
    }
    return sum / (double)e->grid->n_subcarriers;
}

bool mimosm_reduced_rank_mse(const mimosm_reduced_rank *estimator,
                             const mimosm_channel_stats *stats, double noise_var,
                             const double *direction, double *mse, mimosm_error *error)
{
    const mimosm_axis *rx = &estimator->axes[MIMOSM_OVER_RX],
                      *tx = &estimator->axes[MIMOSM_OVER_TX];
    if (!mimosm_check_grid_stats(error, estimator->grid, stats) ||
        !mimosm_check_independent_paths(error, stats) || !mimosm_check_equal_links(error, stats) ||
        !mimosm_check_noise_var(error, noise_var) ||
        (direction && !mimosm_check_real(error, "direction", *direction, -0.5, 0.5)))
        return false;
    const mimosm_channel_stats_values *channel = &stats->values;
    if ((size_t)channel->n_rx != rx->size)
        return mimosm_fail(error, "stats has %d receive antennas (n_rx), but the estimator has %zu",
                           channel->n_rx, rx->size);
    if (channel->k_factor > 0)
        return mimosm_fail(error, "stats must have a k_factor of 0 for the error formula");

    double complex steered[MIMOSM_MAX_ANTENNAS * MIMOSM_MAX_ANTENNAS];
    mimosm_steer(tx->size, tx->projector,
                 direction ? *direction : mimosm_lag_one_direction(tx->size, channel->tx_corr),
                 steered);
    const double kept = kept_share(tx->size, steered, channel->tx_corr) *
                        kept_share(rx->size, rx->projector, channel->rx_corr) *
                        kept_over_time(estimator, channel->doppler) *
                        kept_over_frequency(estimator, &stats->scatter);
    double noise = noise_var / estimator->pilot_energy * (double)estimator->rank /
                   (double)estimator->grid->n_subcarriers;
    for (size_t axis = 0; axis < MIMOSM_AXES; axis++)
        noise *= (double)estimator->axes[axis].order / (double)estimator->axes[axis].size;
    *mse = fmax(1 - kept, 0) + noise;
    return true;
}
