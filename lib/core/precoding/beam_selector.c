/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "precoding/word_search.h"

#include <gnuradio/mimosm/core/beam_selector.h>

#include <complex.h>
#include <math.h>

enum { MAX_WORDS = 65536, MAX_ENTRIES = 1 << 22 };

struct mimosm_beam_selector {
    mimosm_pool pool;
    size_t n_tx, words, streams;
    double offset;
    mimosm_word_search search;
};

static bool check_config(const mimosm_beam_config *config, mimosm_error *error)
{
    return mimosm_check_given(error, "config", config) &&
           mimosm_check_antennas(error, "n_tx", config->n_tx) &&
           mimosm_check_int(error, "words", config->words, 1, MAX_WORDS) &&
           mimosm_check_int(error, "streams", config->streams, 1,
                            config->n_tx < MIMOSM_MAX_WORD_STREAMS ? config->n_tx
                                                                   : MIMOSM_MAX_WORD_STREAMS) &&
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

static bool plan_search(mimosm_beam_selector *s, size_t n_rx, mimosm_error *error)
{
    mimosm_pool scratch = {0};
    const size_t entries = s->n_tx * s->streams;
    mimosm_complex *words = mimosm_pool_alloc(&scratch, s->words * entries, sizeof *words);
    for (size_t word = 0; words && word < s->words; word++)
        mimosm_beam_precoder(s, (int)word, words + word * entries);
    const bool planned = mimosm_pool_ok(&scratch, error) &&
                         mimosm_word_search_init(&s->search, &s->pool, words, s->words, s->n_tx,
                                                 s->streams, n_rx, MIMOSM_SELECT_MSV, error);
    mimosm_pool_free(&scratch);
    return planned;
}

mimosm_beam_selector *mimosm_beam_selector_create(const mimosm_beam_config *config,
                                                  mimosm_error *error)
{
    if (!check_config(config, error))
        return NULL;
    mimosm_beam_selector *s = mimosm_object_create(sizeof *s, error);
    if (!s)
        return NULL;
    s->n_tx = (size_t)config->n_tx;
    s->words = (size_t)config->words;
    s->streams = (size_t)config->streams;
    s->offset = config->offset ? *config->offset : (config->streams - 1) / (2.0 * config->n_tx);
    if (!config->n_rx || plan_search(s, (size_t)config->n_rx, error))
        return s;
    mimosm_beam_selector_destroy(s);
    return NULL;
}

int mimosm_beam_for_direction(const mimosm_beam_selector *selector, float direction)
{
    if (!isfinite(direction))
        return -1;
    const double cycles = direction + selector->offset;
    return (int)(lround((cycles - floor(cycles)) * (double)selector->words) %
                 (long)selector->words);
}

int mimosm_beam_for_channel(mimosm_beam_selector *selector, const mimosm_complex *csi)
{
    return selector->search.run ? mimosm_best_word(&selector->search, csi) : -1;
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
