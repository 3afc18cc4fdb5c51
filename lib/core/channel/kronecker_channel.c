/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "channel/propagate.h"

#include <string.h>

static bool allocate_lines(mimosm_kronecker_channel *channel, mimosm_error *error)
{
    const mimosm_fader *fader = &channel->fader;
    for (size_t path = 0; path < fader->n_paths; path++) {
        const mimosm_delay_filter *filter = &fader->stats->filters[path];
        if (filter->first + filter->n_taps - 1 > channel->memory)
            channel->memory = filter->first + filter->n_taps - 1;
    }
    if (!channel->memory && fader->n_paths == 1)
        return true;
    /* The spare room makes moving the past back to the front a rare event. */
    channel->capacity = 2 * channel->memory + 512;
    channel->cursor = channel->memory;
    channel->lines =
        mimosm_pool_alloc(&channel->pool, 2 * fader->n_tx * channel->capacity, sizeof(float));
    return mimosm_pool_ok(&channel->pool, error);
}

static mimosm_kronecker_channel *create(const mimosm_kronecker_channel_config *config,
                                        bool remove_latency, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_kronecker_channel *channel = mimosm_object_create(sizeof *channel, error);
    if (channel && mimosm_kronecker_channel_set_noise_var(channel, config->noise_var, error) &&
        mimosm_fader_init(&channel->fader, &channel->pool, &config->fading, remove_latency,
                          error) &&
        allocate_lines(channel, error)) {
        channel->propagate = PICK_KERNEL(mimosm_propagate, isa);
        channel->shared = MIMOSM_NO_ITEM;
        channel->next_doppler = -1;
        channel->seed = config->fading.seed;
        return channel;
    }
    mimosm_kronecker_channel_destroy(channel);
    return NULL;
}

mimosm_kronecker_channel *
mimosm_kronecker_channel_create(const mimosm_kronecker_channel_config *config, mimosm_error *error)
{
    return create(config, false, error);
}

mimosm_kronecker_channel *
mimosm_kronecker_channel_create_without_latency(const mimosm_kronecker_channel_config *config,
                                                mimosm_error *error)
{
    return create(config, true, error);
}

void mimosm_kronecker_channel_process(mimosm_kronecker_channel *channel,
                                      const mimosm_complex *const *tx, mimosm_complex *const *rx,
                                      mimosm_complex *csi, size_t samples)
{
    const uint32_t hold = channel->fader.hold;
    const uint64_t wait = mimosm_uses_to_next_item(hold, channel->clock);
    size_t done = 0;
    if (channel->next_doppler >= 0 && wait < samples) {
        done = (size_t)wait;
        csi = channel->propagate(channel, tx, rx, csi, 0, done);
        mimosm_fader_set_doppler(&channel->fader, channel->next_doppler,
                                 mimosm_item_of_use(hold, channel->clock));
        channel->next_doppler = -1;
    }
    channel->propagate(channel, tx, rx, csi, done, samples);
}

bool mimosm_kronecker_channel_set_noise_var(mimosm_kronecker_channel *channel, double noise_var,
                                            mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    channel->noise_var = (float)noise_var;
    return true;
}

bool mimosm_kronecker_channel_set_doppler(mimosm_kronecker_channel *channel, double doppler,
                                          mimosm_error *error)
{
    if (!mimosm_fader_prepare(&channel->fader, &channel->pool, doppler, error))
        return false;
    channel->next_doppler = doppler;
    return true;
}

void mimosm_kronecker_channel_reset(mimosm_kronecker_channel *channel)
{
    mimosm_fader_reset(&channel->fader);
    channel->clock = 0;
    channel->shared = MIMOSM_NO_ITEM;
    if (channel->lines)
        memset(channel->lines, 0, 2 * channel->fader.n_tx * channel->capacity * sizeof(float));
}

void mimosm_kronecker_channel_reseed(mimosm_kronecker_channel *channel, uint64_t seed)
{
    channel->seed = seed;
    mimosm_fader_set_seed(&channel->fader, seed);
    mimosm_kronecker_channel_reset(channel);
}

void mimosm_kronecker_channel_destroy(mimosm_kronecker_channel *channel)
{
    mimosm_object_destroy(channel);
}
