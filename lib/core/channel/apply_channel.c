/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "channel/propagate.h"

mimosm_apply_channel *mimosm_apply_channel_create(const mimosm_apply_channel_config *config,
                                                  mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_antennas(error, "n_tx", config->n_tx) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_hold(error, config->hold) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_apply_channel *channel = mimosm_object_create(sizeof *channel, error);
    if (!channel)
        return NULL;
    channel->apply = PICK_KERNEL(mimosm_apply, isa);
    channel->n_tx = (size_t)config->n_tx;
    channel->n_rx = (size_t)config->n_rx;
    channel->seed = config->seed;
    channel->h = mimosm_pool_complex_lanes(&channel->pool, channel->n_tx * channel->n_rx);
    mimosm_csi_input_init(&channel->csi, &channel->pool, config->hold,
                          channel->n_tx * channel->n_rx);
    if (mimosm_pool_ok(&channel->pool, error) &&
        mimosm_apply_channel_set_noise_var(channel, config->noise_var, error))
        return channel;
    mimosm_apply_channel_destroy(channel);
    return NULL;
}

void mimosm_apply_channel_process(mimosm_apply_channel *channel, const mimosm_complex *const *tx,
                                  const mimosm_complex *csi, mimosm_complex *const *rx,
                                  size_t samples)
{
    channel->apply(channel, tx, csi, rx, samples);
    mimosm_csi_input_advance(&channel->csi, csi, samples);
}

bool mimosm_apply_channel_set_noise_var(mimosm_apply_channel *channel, double noise_var,
                                        mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    channel->noise_var = (float)noise_var;
    return true;
}

void mimosm_apply_channel_reset(mimosm_apply_channel *channel)
{
    mimosm_csi_input_reset(&channel->csi);
}

void mimosm_apply_channel_reseed(mimosm_apply_channel *channel, uint64_t seed)
{
    channel->seed = seed;
    mimosm_apply_channel_reset(channel);
}

void mimosm_apply_channel_destroy(mimosm_apply_channel *channel) { mimosm_object_destroy(channel); }
