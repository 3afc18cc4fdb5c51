/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/linalg.h"
#include "precoding/precoder_codebook_private.h"
#include "precoding/word_search.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MAX_WAITING_ENTRIES = 1 << 24 };

struct mimosm_feedback {
    mimosm_pool pool;
    mimosm_feedback_config config;
    size_t links, entries; /* of H, and of a matrix of an update */
    size_t subcarriers, group;
    mimosm_word_search search;
    mimosm_update in_force;
    mimosm_update *waiting; /* a ring, by number; 0 marks one that was left out */
    size_t ring;
    uint64_t clock; /* snapshots so far */
};

static bool check_codebook(const mimosm_feedback_config *config, mimosm_error *error)
{
    const mimosm_precoder_codebook_values *words = &config->codebook->values;
    if (words->n_tx != config->n_tx)
        return mimosm_fail(error, "codebook has %d transmit antennas, but n_tx is %d", words->n_tx,
                           config->n_tx);
    if (config->bits)
        return mimosm_fail(error, "bits must be 0 with a codebook, whose size sets the feedback");
    if (config->subcarriers % config->group)
        return mimosm_fail(error, "group must divide subcarriers (%d), not be %d",
                           config->subcarriers, config->group);
    return config->rule == MIMOSM_SELECT_OSTBC ||
           mimosm_check_int(error, "n_rx (at least the streams, unless the rule is ostbc)",
                            config->n_rx, words->streams, MIMOSM_MAX_ANTENNAS);
}

static bool check_config(const mimosm_feedback_config *config, mimosm_error *error)
{
    return mimosm_check_given(error, "config", config) &&
           mimosm_check_antennas(error, "n_tx", config->n_tx) &&
           mimosm_check_antennas(error, "n_rx", config->n_rx) &&
           mimosm_check_int(error, "period", config->period, 1, INT32_MAX) &&
           mimosm_check_int(error, "delay", config->delay, 0, INT32_MAX) &&
           mimosm_check_int(error, "bits", config->bits, 0, 16) &&
           mimosm_check_int(error, "subcarriers", config->subcarriers, 1, MIMOSM_MAX_FFT_SIZE) &&
           mimosm_check_int(error, "rule", config->rule, MIMOSM_SELECT_MMSE, MIMOSM_SELECT_OSTBC) &&
           mimosm_check_int(error, "group", config->group, 1,
                            config->codebook ? config->subcarriers : 1) &&
           mimosm_check_real(error, "(delay / period + 1) x subcarriers x n_rx x n_tx",
                             (floor((double)config->delay / config->period) + 1) *
                                 config->subcarriers * config->n_rx * config->n_tx,
                             1, MAX_WAITING_ENTRIES) &&
           (config->codebook
                ? check_codebook(config, error)
                : !config->interpolate || mimosm_fail(error, "interpolate needs a codebook"));
}

static bool build(mimosm_feedback *feedback, const mimosm_feedback_config *config,
                  mimosm_error *error)
{
    const mimosm_precoder_codebook *codebook = config->codebook;
    mimosm_pool *pool = &feedback->pool;
    feedback->config = *config;
    feedback->links = (size_t)config->n_rx * (size_t)config->n_tx;
    feedback->entries = codebook ? codebook->n_tx * codebook->streams : feedback->links;
    feedback->subcarriers = (size_t)config->subcarriers;
    feedback->group = (size_t)config->group;
    feedback->ring = (size_t)(config->delay / config->period) + 1;
    const size_t count = feedback->ring + 1, groups = feedback->subcarriers / feedback->group;
    mimosm_complex *matrices = mimosm_pool_alloc(
        pool, count * feedback->subcarriers * feedback->entries, sizeof *matrices);
    uint16_t *indices = codebook ? mimosm_pool_alloc(pool, count * groups, sizeof *indices) : NULL;
    uint8_t *turns = config->interpolate ? mimosm_pool_alloc(pool, count * groups, 1) : NULL;
    feedback->waiting = mimosm_pool_alloc(pool, count, sizeof *feedback->waiting);
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < count; i++)
        feedback->waiting[i] = (mimosm_update){
            0, matrices + i * feedback->subcarriers * feedback->entries,
            indices ? indices + i * groups : NULL, turns ? turns + i * groups : NULL};
    feedback->in_force = feedback->waiting[feedback->ring];
    mimosm_feedback_reset(feedback);
    return (!codebook || mimosm_word_search_init(&feedback->search, pool, codebook->values.words,
                                                 codebook->size, codebook->n_tx, codebook->streams,
                                                 (size_t)config->n_rx, config->rule, error)) &&
           mimosm_feedback_set_noise_var(feedback, config->noise_var, error);
}

mimosm_feedback *mimosm_feedback_create(const mimosm_feedback_config *config, mimosm_error *error)
{
    if (!check_config(config, error))
        return NULL;
    mimosm_feedback *feedback = mimosm_object_create(sizeof *feedback, error);
    if (feedback && build(feedback, config, error))
        return feedback;
    mimosm_feedback_destroy(feedback);
    return NULL;
}

/* The largest part, or 0 if any is not finite. */
static float peak_of(const float *parts, size_t count)
{
    /* The bits of a magnitude sort as it does, with infinity and NaN last, and this form
     * vectorises. */
    uint32_t most = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, parts + i, sizeof bits);
        most = (bits & 0x7fffffff) > most ? bits & 0x7fffffff : most;
    }
    float peak;
    memcpy(&peak, &most, sizeof peak);
    return isnormal(peak) ? peak : 0;
}

/* To the middles of 2^bits equal cells from −peak to peak. */
static void quantise(const float *from, float *to, size_t count, float peak, int bits)
{
    const int half = 1 << (bits - 1);
    for (size_t i = 0; i < count; i++) {
        const int cell = (int)((from[i] / peak + 1) * (float)half);
        to[i] = ((float)((cell < 2 * half ? cell : cell - 1) - half) + 0.5F) / (float)half * peak;
    }
}

/* Σ 1/(1 + ρλ) for one precoder. */
static double mean_squared_error(const mimosm_feedback *feedback, const mimosm_complex *h,
                                 const mimosm_complex *w)
{
    enum { MOST = MIMOSM_MAX_WORD_ANTENNAS };
    const size_t n = feedback->search.streams, n_tx = feedback->search.n_tx;
    double complex gram[MOST * MOST], unit[MOST * MOST];
    for (size_t i = 0; i < n * n; i++)
        gram[i] = unit[i] = i % (n + 1) == 0;
    for (size_t r = 0; r < feedback->search.n_rx; r++, h += n_tx) {
        double complex row[MOST];
        for (size_t i = 0; i < n; i++) {
            row[i] = 0;
            for (size_t a = 0; a < n_tx; a++)
                row[i] += (double complex)h[a] * w[a * n + i];
            for (size_t j = 0; j <= i; j++)
                gram[i * n + j] += feedback->search.snr * conj(row[i]) * row[j];
        }
    }
    return mimosm_solve_small(n, gram, n, unit);
}

/* The turn of the next word that serves the subcarriers between the two best. */
static uint8_t best_turn(const mimosm_feedback *feedback, const mimosm_complex *csi,
                         const uint16_t *indices, size_t own)
{
    const size_t group = feedback->group, next = (own + 1) % (feedback->subcarriers / group);
    double least = INFINITY;
    uint8_t best = 0;
    for (uint8_t turn = 0; turn < 4; turn++) {
        double sum = 0;
        for (size_t i = 1; i < group; i++) {
            mimosm_complex w[MIMOSM_MAX_WORD_ANTENNAS * MIMOSM_MAX_WORD_ANTENNAS];
            mimosm_blend_words(feedback->config.codebook, indices[own], indices[next], turn,
                               (float)i / (float)group, w);
            sum += mean_squared_error(
                feedback,
                csi + (own * group + group / 2 + i) % feedback->subcarriers * feedback->links, w);
        }
        best = sum < least ? turn : best;
        least = fmin(sum, least);
    }
    return best;
}

static void choose_words(const mimosm_feedback *feedback, const mimosm_complex *csi,
                         const mimosm_update *update)
{
    const size_t group = feedback->group, groups = feedback->subcarriers / group;
    for (size_t own = 0; own < groups; own++) {
        const int word =
            mimosm_best_word(&feedback->search, csi + (own * group + group / 2) * feedback->links);
        update->indices[own] = (uint16_t)(word < 0 ? 0 : word);
    }
    for (size_t own = 0; update->turns && own < groups; own++)
        update->turns[own] = best_turn(feedback, csi, update->indices, own);
    mimosm_precoder_codebook_expand(feedback->config.codebook, update->indices, update->turns,
                                    feedback->subcarriers, group, update->matrices);
}

static void make_update(const mimosm_feedback *feedback, const mimosm_complex *csi, uint64_t number,
                        mimosm_update *update)
{
    const size_t parts = 2 * feedback->subcarriers * feedback->links;
    const float peak = peak_of((const float *)csi, parts);
    update->number = peak > 0 ? number : 0;
    if (!update->number)
        return;
    if (feedback->config.codebook)
        choose_words(feedback, csi, update);
    else if (feedback->config.bits)
        quantise((const float *)csi, (float *)update->matrices, parts, peak, feedback->config.bits);
    else
        memcpy(update->matrices, csi, parts * sizeof(float));
}

const mimosm_update *mimosm_feedback_push(mimosm_feedback *feedback, const mimosm_complex *csi)
{
    const uint64_t now = feedback->clock++, period = (uint64_t)feedback->config.period,
                   delay = (uint64_t)feedback->config.delay;
    if (now % period == 0)
        make_update(feedback, csi, now / period + 1,
                    &feedback->waiting[now / period % feedback->ring]);
    if (now < delay || (now - delay) % period)
        return NULL;
    mimosm_update *due = &feedback->waiting[(now - delay) / period % feedback->ring];
    if (!due->number)
        return NULL;
    const mimosm_update old = feedback->in_force;
    feedback->in_force = *due;
    *due = old;
    return &feedback->in_force;
}

const mimosm_update *mimosm_feedback_in_force(const mimosm_feedback *feedback)
{
    return &feedback->in_force;
}

bool mimosm_feedback_set_noise_var(mimosm_feedback *feedback, double noise_var, mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    if (feedback->config.codebook)
        feedback->search.snr = 1 / ((double)feedback->search.streams * fmax(noise_var, 1e-36));
    return true;
}

void mimosm_feedback_reset(mimosm_feedback *feedback)
{
    const size_t columns = feedback->config.codebook ? feedback->config.codebook->streams
                                                     : (size_t)feedback->config.n_tx;
    feedback->clock = feedback->in_force.number = 0;
    for (size_t i = 0; i < feedback->subcarriers * feedback->entries; i++)
        feedback->in_force.matrices[i] = i % feedback->entries / columns == i % columns;
}

void mimosm_feedback_destroy(mimosm_feedback *feedback) { mimosm_object_destroy(feedback); }
