/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/beam_selector.h"

#include "base/check.h"
#include "base/tables.h"

#include <math.h>

enum { MAX_WORDS = 65536, MAX_ENTRIES = 1 << 22 };

static bool check_config(const mimosm_beam_config *config, mimosm_error *error)
{
    return mimosm_check_given(error, "config", config) &&
           mimosm_check_antennas(error, "n_tx", config->n_tx) &&
           mimosm_check_int(error, "words", config->words, 1, MAX_WORDS) &&
           mimosm_check_int(error, "streams", config->streams, 1,
                            config->n_tx < MIMOSM_MAX_BEAMS ? config->n_tx : MIMOSM_MAX_BEAMS) &&
           mimosm_check_int(error, "words x n_tx x streams",
                            (int64_t)config->words * config->n_tx * config->streams, 1,
                            MAX_ENTRIES) &&
           (!config->n_rx || mimosm_check_int(error, "n_rx (at least streams)", config->n_rx,
                                              config->streams, MIMOSM_MAX_ANTENNAS)) &&
           (!config->offset || mimosm_check_real(error, "offset", *config->offset, -1, 1));
}

static double complex entry_of(const mimosm_beam_selector *s, size_t word, size_t antenna,
                               size_t stream)
{
    const double step = (double)word / (double)s->words - (double)stream / (double)s->n_tx;
    return cexp(2 * M_PI * I * (double)antenna * step) / sqrt((double)s->n_tx);
}

mimosm_beam_selector *mimosm_beam_selector_create(const mimosm_beam_config *config,
                                                  mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_beam_selector *s = mimosm_object_create(sizeof *s, error);
    if (!s)
        return NULL;
    *s = (mimosm_beam_selector){
        .search = PICK_KERNEL(mimosm_search_beams, isa),
        .n_tx = (size_t)config->n_tx,
        .n_rx = (size_t)config->n_rx,
        .words = (size_t)config->words,
        .streams = (size_t)config->streams,
        .offset = config->offset ? *config->offset : (config->streams - 1) / (2.0 * config->n_tx)};
    if (!s->n_rx)
        return s;
    const size_t lanes = mimosm_isa_lanes(isa), entries = s->streams * s->n_tx;
    s->beams = mimosm_table_alloc(&s->pool, mimosm_vectors(s->words, lanes) * entries, lanes);
    s->channel = mimosm_pool_alloc(&s->pool, s->n_rx * s->n_tx, sizeof *s->channel);
    s->gains = mimosm_pool_complex_lanes(&s->pool, s->n_rx * s->streams);
    if (!mimosm_pool_ok(&s->pool, error)) {
        mimosm_beam_selector_destroy(s);
        return NULL;
    }
    for (size_t word = 0; word < s->words; word++)
        for (size_t i = 0; i < entries; i++)
            mimosm_table_put(s->beams, lanes, word, entries, i,
                             entry_of(s, word, i % s->n_tx, i / s->n_tx));
    return s;
}

int mimosm_beam_for_direction(const mimosm_beam_selector *selector, float direction)
{
    if (!isfinite(direction))
        return -1;
    const double turns = direction + selector->offset;
    return (int)(lround((turns - floor(turns)) * (double)selector->words) % (long)selector->words);
}

int mimosm_beam_for_channel(mimosm_beam_selector *selector, const mimosm_complex *csi)
{
    const size_t links = selector->n_rx * selector->n_tx;
    double energy = 0;
    for (size_t i = 0; i < links; i++)
        energy += creal(csi[i]) * creal(csi[i]) + cimag(csi[i]) * cimag(csi[i]);
    if (!(energy > 0 && energy < INFINITY))
        return -1;
    const double scale = 1 / sqrt(energy);
    for (size_t i = 0; i < links; i++)
        selector->channel[i] = (mimosm_complex)(csi[i] * scale);
    return selector->search(selector);
}

void mimosm_beam_precoder(const mimosm_beam_selector *selector, int word, mimosm_complex *precoder)
{
    for (size_t i = 0; i < selector->n_tx * selector->streams; i++)
        precoder[i] = (mimosm_complex)entry_of(selector, (size_t)word, i / selector->streams,
                                               i % selector->streams);
}

void mimosm_beam_selector_destroy(mimosm_beam_selector *selector)
{
    mimosm_object_destroy(selector);
}
