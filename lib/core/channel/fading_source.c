/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "channel/fader.h"

struct mimosm_fading_source {
    mimosm_pool pool;
    mimosm_fade_fn *fade;
    mimosm_fader fader;
    uint64_t item; /* the next one */
};

static mimosm_fading_source *create(const mimosm_fading_config *config, bool remove_latency,
                                    mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "config", config) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_fading_source *source = mimosm_object_create(sizeof *source, error);
    if (source && mimosm_fader_init(&source->fader, &source->pool, config, remove_latency, error)) {
        source->fade = PICK_KERNEL(mimosm_fade, isa);
        return source;
    }
    mimosm_fading_source_destroy(source);
    return NULL;
}

mimosm_fading_source *mimosm_fading_source_create(const mimosm_fading_config *config,
                                                  mimosm_error *error)
{
    return create(config, false, error);
}

mimosm_fading_source *
mimosm_fading_source_create_without_latency(const mimosm_fading_config *config, mimosm_error *error)
{
    return create(config, true, error);
}

void mimosm_fading_source_process(mimosm_fading_source *source, mimosm_complex *csi, size_t holds)
{
    source->fade(&source->fader, source->item, csi, holds);
    source->item += source->fader.hold ? holds : 0;
}

bool mimosm_fading_source_set_doppler(mimosm_fading_source *source, double doppler,
                                      mimosm_error *error)
{
    if (!mimosm_fader_prepare(&source->fader, &source->pool, doppler, error))
        return false;
    mimosm_fader_set_doppler(&source->fader, doppler, source->item);
    return true;
}

void mimosm_fading_source_reset(mimosm_fading_source *source)
{
    source->item = 0;
    mimosm_fader_reset(&source->fader);
}

void mimosm_fading_source_reseed(mimosm_fading_source *source, uint64_t seed)
{
    mimosm_fader_set_seed(&source->fader, seed);
    mimosm_fading_source_reset(source);
}

void mimosm_fading_source_destroy(mimosm_fading_source *source) { mimosm_object_destroy(source); }
