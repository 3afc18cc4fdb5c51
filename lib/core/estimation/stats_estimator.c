/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/linalg.h"
#include "channel/channel_stats_private.h"
#include "estimation/moments.h"

#include <complex.h>
#include <math.h>

struct mimosm_stats_estimator {
    mimosm_pool pool;
    mimosm_soundings soundings;
    mimosm_learner learner;
    mimosm_moments moments;
    double complex *phasors; /* of the line of sight, by sounding */
    double noise_var;
    double complex *los;
    double *link_powers;
    mimosm_learned_stats learned;
};

static bool build(mimosm_stats_estimator *estimator, const mimosm_stats_estimator_config *config,
                  mimosm_error *error)
{
    mimosm_pool *pool = &estimator->pool;
    const size_t n_rx = (size_t)config->stats->values.n_rx, links = n_rx * config->grid->n_tx;
    const mimosm_soundings *soundings = &estimator->soundings;
    if (!mimosm_stats_estimator_set_noise_var(estimator, config->noise_var, error) ||
        !mimosm_soundings_init(&estimator->soundings, pool, config->grid, true, error) ||
        !mimosm_learner_init(&estimator->learner, pool, soundings, n_rx, config->training, error) ||
        !mimosm_moments_init(&estimator->moments, pool, soundings, n_rx, error))
        return false;
    estimator->phasors = mimosm_pool_alloc(pool, soundings->count, sizeof *estimator->phasors);
    estimator->los = mimosm_pool_alloc(pool, links, sizeof *estimator->los);
    estimator->link_powers = mimosm_pool_alloc(pool, links, sizeof *estimator->link_powers);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t k = 0; k < soundings->count; k++)
        estimator->phasors[k] =
            mimosm_los_phasor(config->grid, config->stats, soundings->list[k].subcarrier);
    return true;
}

mimosm_stats_estimator *mimosm_stats_estimator_create(const mimosm_stats_estimator_config *config,
                                                      mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_grid_stats(error, config->grid, config->stats))
        return NULL;
    mimosm_stats_estimator *estimator = mimosm_object_create(sizeof *estimator, error);
    if (estimator && build(estimator, config, error))
        return estimator;
    mimosm_stats_estimator_destroy(estimator);
    return NULL;
}

void mimosm_stats_estimator_process(mimosm_stats_estimator *estimator,
                                    const mimosm_complex *const *rx, size_t first, size_t frames)
{
    for (size_t frame = first; frame < first + frames; frame++)
        mimosm_learner_add(&estimator->learner, rx, frame * estimator->soundings.grid->values.size);
}

/* Turns a covariance into its correlation, and each antenna's share of the mean power. Returns the
 * trace. A dead antenna keeps a little power, since a description needs some. */
static double split(size_t n, double complex *matrix, bool known, bool conjugate, double *shares)
{
    double trace = 0;
    for (size_t a = 0; known && a < n; a++)
        trace += creal(matrix[a * (n + 1)]);
    for (size_t a = 0; a < n; a++)
        shares[a] = trace > 0 ? fmax(creal(matrix[a * (n + 1)]) / trace * (double)n, 1e-9) : 1;
    for (size_t i = 0; i < n * n; i++) {
        const double complex entry =
            trace > 0 ? matrix[i] * (double)n / (trace * sqrt(shares[i / n] * shares[i % n])) : 0;
        matrix[i] = i % (n + 1) == 0 ? 1 : conjugate ? conj(entry) : entry;
    }
    return trace;
}

const mimosm_learned_stats *mimosm_stats_estimator_get(mimosm_stats_estimator *estimator)
{
    mimosm_moments *m = &estimator->moments;
    const uint64_t frames =
        mimosm_learner_estimate(&estimator->learner, estimator->noise_var, estimator->phasors, m);
    const size_t links = m->n_rx * m->n_tx;
    const bool known = frames >= 2;
    double rx_shares[MIMOSM_MAX_ANTENNAS], tx_shares[MIMOSM_MAX_ANTENNAS];
    const double scatter = split(m->n_rx, m->rx, known, false, rx_shares) *
                           split(m->n_tx, m->tx, known, true, tx_shares);
    const double direct = known ? creal(mimosm_inner(links, 1, m->means, m->means)) : 0;
    for (size_t r = 0, link = 0; r < m->n_rx; r++) {
        for (size_t a = 0; a < m->n_tx; a++, link++) {
            estimator->link_powers[link] = rx_shares[r] * tx_shares[a];
            estimator->los[link] = direct > 0 ? m->means[link] * conj(estimator->phasors[0]) *
                                                    sqrt((double)links / direct)
                                              : 1;
        }
    }
    estimator->learned =
        (mimosm_learned_stats){frames,
                               known ? (direct + scatter) / (double)links : 1,
                               direct > 0 ? direct / fmax(scatter, 1e-12 * direct) : 0,
                               estimator->los,
                               m->tx,
                               m->rx,
                               estimator->link_powers};
    return &estimator->learned;
}

bool mimosm_stats_estimator_set_noise_var(mimosm_stats_estimator *estimator, double noise_var,
                                          mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    estimator->noise_var = noise_var;
    return true;
}

void mimosm_stats_estimator_reset(mimosm_stats_estimator *estimator)
{
    mimosm_learner_reset(&estimator->learner);
}

void mimosm_stats_estimator_destroy(mimosm_stats_estimator *estimator)
{
    mimosm_object_destroy(estimator);
}
