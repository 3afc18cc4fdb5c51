/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "trellis/antenna_weights_private.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>

mimosm_antenna_weights *mimosm_antenna_weights_create(const mimosm_antenna_weights_config *config,
                                                      mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "stats", config->stats) || !mimosm_choose_isa(&isa, error))
        return NULL;
    const mimosm_channel_stats_values *channel = mimosm_channel_stats_get(config->stats);
    if (!mimosm_check_int(error, "the n_tx of stats", channel->n_tx, 1,
                          MIMOSM_MAX_TRELLIS_ANTENNAS) ||
        !mimosm_check_int(error, "method", config->method, MIMOSM_WEIGHTS_EQUAL,
                          MIMOSM_WEIGHTS_STATISTICS))
        return NULL;
    mimosm_antenna_weights *weights = mimosm_object_create(sizeof *weights, error);
    if (!weights)
        return NULL;
    weights->weigh = PICK_KERNEL(mimosm_weigh_antennas, isa);
    weights->method = config->method;
    weights->n_rx = (size_t)channel->n_rx;
    weights->n_tx = (size_t)channel->n_tx;
    const size_t links = weights->n_rx * weights->n_tx;
    for (size_t link = 0; link < links; link++)
        weights->powers[link % weights->n_tx] +=
            (float)((channel->link_powers[link] +
                     channel->k_factor * pow(cabs(channel->los[link]), 2)) /
                    (1 + channel->k_factor) / channel->n_rx);
    weights->h = mimosm_pool_complex_lanes(&weights->pool, links);
    weights->whitened = mimosm_pool_complex_lanes(&weights->pool, links);
    weights->errors = mimosm_pool_real_lanes(&weights->pool, links);
    if (mimosm_pool_ok(&weights->pool, error) &&
        mimosm_antenna_weights_set_noise_var(weights, config->noise_var, error))
        return weights;
    mimosm_antenna_weights_destroy(weights);
    return NULL;
}

void mimosm_antenna_weights_process(mimosm_antenna_weights *weights, const mimosm_complex *csi,
                                    const float *variances, const mimosm_weighted_link *output,
                                    size_t items)
{
    weights->weigh(weights, csi, variances, output, items);
}

bool mimosm_antenna_weights_set_noise_var(mimosm_antenna_weights *weights, double noise_var,
                                          mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    weights->noise_var = (float)fmax(noise_var, 1e-12);
    return true;
}

void mimosm_antenna_weights_destroy(mimosm_antenna_weights *weights)
{
    mimosm_object_destroy(weights);
}
