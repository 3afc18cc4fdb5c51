/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/precoder_codebook_private.h"

#include "base/check.h"
#include "channel/channel_stats_private.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST = MIMOSM_MAX_WORD_ANTENNAS };

static bool check_config(const mimosm_precoder_codebook_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "n_tx", config->n_tx, 2, MOST) ||
        !mimosm_check_int(error, "streams (fewer than n_tx)", config->streams, 1,
                          config->n_tx - 1) ||
        !mimosm_check_int(error, "size", config->size, 2, 4096) ||
        !mimosm_check_int(error, "distance", config->distance, MIMOSM_DISTANCE_PROJECTION,
                          MIMOSM_DISTANCE_FUBINI_STUDY))
        return false;
    for (int v = 0; config->phases && v < config->n_tx; v++)
        if (!mimosm_check_int(error, "phases", config->phases[v], 0, config->size - 1))
            return false;
    if (config->stats && !mimosm_check_equal_links(error, config->stats))
        return false;
    return !config->stats || config->stats->values.n_tx == config->n_tx ||
           mimosm_fail(error, "stats has %d transmit antennas, but n_tx is %d",
                       config->stats->values.n_tx, config->n_tx);
}

/* E[HᴴH] is the conjugate of tx_corr. A word that the channel cannot see stays as it is. */
static void weight_word(const mimosm_precoder_codebook *codebook, const mimosm_complex *root,
                        mimosm_complex *word)
{
    const size_t n_tx = codebook->n_tx, streams = codebook->streams;
    double complex weighted[MOST * MOST] = {0};
    double energy = 0;
    for (size_t i = 0; i < n_tx * streams; i++) {
        for (size_t v = 0; v < n_tx; v++)
            weighted[i] += conj(root[i / streams * n_tx + v]) * word[v * streams + i % streams];
        energy += creal(weighted[i] * conj(weighted[i]));
    }
    for (size_t i = 0; energy > 1e-9 && i < n_tx * streams; i++)
        word[i] = (mimosm_complex)(weighted[i] * sqrt((double)streams / energy));
}

static bool build(mimosm_precoder_codebook *codebook, const mimosm_precoder_codebook_config *config,
                  mimosm_error *error)
{
    const size_t n_tx = codebook->n_tx = (size_t)config->n_tx,
                 streams = codebook->streams = (size_t)config->streams;
    codebook->size = (size_t)config->size;
    mimosm_complex *word =
        mimosm_pool_alloc(&codebook->pool, codebook->size * n_tx * streams, sizeof *word);
    codebook->values = (mimosm_precoder_codebook_values){
        config->n_tx, config->streams, config->size, codebook->phases, 0, word};
    if (!mimosm_pool_ok(&codebook->pool, error) ||
        !mimosm_find_phases(config, codebook->phases, &codebook->values.distance, error))
        return false;
    for (int i = 0; i < config->size; i++, word += n_tx * streams) {
        for (size_t v = 0; v < n_tx; v++)
            for (size_t c = 0; c < streams; c++)
                word[v * streams + c] =
                    (mimosm_complex)(cexp(2 * M_PI * I *
                                          ((double)i * codebook->phases[v] / config->size +
                                           (double)(v * c) / config->n_tx)) /
                                     sqrt(config->n_tx));
        if (config->stats && config->stats->tx_root)
            weight_word(codebook, config->stats->tx_root, word);
    }
    return true;
}

mimosm_precoder_codebook *
mimosm_precoder_codebook_create(const mimosm_precoder_codebook_config *config, mimosm_error *error)
{
    if (!check_config(config, error))
        return NULL;
    mimosm_precoder_codebook *codebook = mimosm_object_create(sizeof *codebook, error);
    if (codebook && build(codebook, config, error))
        return codebook;
    mimosm_precoder_codebook_destroy(codebook);
    return NULL;
}

const mimosm_precoder_codebook_values *
mimosm_precoder_codebook_get(const mimosm_precoder_codebook *codebook)
{
    return &codebook->values;
}

void mimosm_precoder_codebook_destroy(mimosm_precoder_codebook *codebook)
{
    mimosm_object_destroy(codebook);
}

/* Returns false if a column vanishes. */
static bool make_orthonormal(mimosm_complex *w, size_t n_tx, size_t streams)
{
    for (size_t c = 0; c < streams; c++) {
        for (size_t earlier = 0; earlier <= c; earlier++) {
            mimosm_complex along = 0;
            for (size_t v = 0; v < n_tx; v++)
                along += conjf(w[v * streams + earlier]) * w[v * streams + c];
            if (earlier == c && crealf(along) < 1e-6F)
                return false;
            for (mimosm_complex *row = w; row < w + n_tx * streams; row += streams)
                row[c] =
                    earlier < c ? row[c] - along * row[earlier] : row[c] / sqrtf(crealf(along));
        }
    }
    return true;
}

void mimosm_blend_words(const mimosm_precoder_codebook *codebook, size_t from, size_t to,
                        unsigned turn, float share, mimosm_complex *precoder)
{
    static const mimosm_complex turns[4] = {1, I, -1, -I};
    const size_t entries = codebook->n_tx * codebook->streams;
    const mimosm_complex *first = codebook->values.words + from * entries,
                         *second = codebook->values.words + to * entries;
    for (size_t i = 0; i < entries; i++)
        precoder[i] = (1 - share) * first[i] + share * turns[turn % 4] * second[i];
    if (!make_orthonormal(precoder, codebook->n_tx, codebook->streams))
        memcpy(precoder, first, entries * sizeof *first);
}

void mimosm_precoder_codebook_expand(const mimosm_precoder_codebook *codebook,
                                     const uint16_t *indices, const uint8_t *turns,
                                     size_t subcarriers, size_t group, mimosm_complex *precoders)
{
    const size_t entries = codebook->n_tx * codebook->streams, groups = subcarriers / group;
    for (size_t k = 0; k < subcarriers; k++) {
        const size_t own = k / group;
        if (turns)
            mimosm_blend_words(codebook, indices[own], indices[(own + 1) % groups], turns[own],
                               (float)(k % group) / (float)group,
                               precoders + (k + group / 2) % subcarriers * entries);
        else
            memcpy(precoders + k * entries, codebook->values.words + indices[own] * entries,
                   entries * sizeof *precoders);
    }
}
