/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/large_detector_private.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>

enum { MOST_SURVIVORS = 1024, MOST_ITERATIONS = 1000, NO_RIVAL = 8 };

static bool check_effort(const mimosm_large_detector_config *config, mimosm_error *error)
{
    if (config->method == MIMOSM_LARGE_MMSE_PIC)
        return true;
    if (config->method == MIMOSM_LARGE_SPHERE)
        return mimosm_check_int(error, "max_nodes", config->effort, 1, 1 << 30);
    if (config->method == MIMOSM_LARGE_KBEST)
        return mimosm_check_int(error, "k", config->effort, 1, MOST_SURVIVORS);
    return mimosm_check_int(error, "iterations", config->effort, 1, MOST_ITERATIONS) &&
           mimosm_check_real(error, "damping", config->damping, 0, 0.999);
}

static bool check_config(const mimosm_large_detector_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "codebook", config->codebook))
        return false;
    const mimosm_codebook *codebook = config->codebook;
    if (!mimosm_is_multiplexing(codebook) || codebook->n_tx > MIMOSM_MAX_STREAMS)
        return mimosm_fail(error,
                           "codebook must be spatial multiplexing of 1 to %d streams, such as "
                           "smx-8tx-16qam, not \"%.40s\"; ml_detector takes the others",
                           MIMOSM_MAX_STREAMS, codebook->name);
    return mimosm_check_antennas(error, "n_rx", config->n_rx) &&
           mimosm_check_hold(error, config->hold) &&
           mimosm_check_int(error, "method", config->method, MIMOSM_LARGE_SPHERE,
                            MIMOSM_LARGE_MMSE_PIC) &&
           check_effort(config, error);
}

/* Of the set's index bits it takes every `step`-th, from `axis` on. */
static void add_level(mimosm_large_detector *detector, size_t stream, unsigned axis, unsigned step)
{
    const mimosm_codebook *codebook = detector->config.codebook;
    const mimosm_point_set *set = detector->streams[stream].set;
    const unsigned bits = (set->bits - axis + step - 1) / step;
    mimosm_level *level = &detector->levels[detector->n_levels];
    *level = (mimosm_level){.first = 2 * (unsigned)stream + axis,
                            .coordinates = 3 - step,
                            .bits = bits,
                            .size = 1U << bits,
                            .first_bit = (unsigned)detector->bits,
                            .first_cost = (unsigned)detector->n_costs};
    if (detector->n_levels++) {
        const unsigned used = level[-1].shift + level[-1].bits;
        level->word = level[-1].word + (used + bits > 32);
        level->shift = used + bits > 32 ? 0 : used;
    }
    detector->words = level->word + 1;
    detector->n_costs += level->size;
    for (unsigned bit = 0; bit < bits; bit++)
        detector->places[detector->bits++] =
            (uint16_t)(codebook->bits - 1 - codebook->layouts->position[stream][axis + bit * step]);
    for (unsigned c = 0; c < level->coordinates; c++)
        level->values[c] =
            mimosm_pool_alloc(&detector->pool, level->size + MIMOSM_MAX_LANES, sizeof(float));
    for (unsigned choice = 0; !detector->pool.failed && choice < level->size; choice++) {
        unsigned index = 0;
        for (unsigned bit = 0; bit < bits; bit++)
            index |= (choice >> bit & 1) << (axis + bit * step);
        const double complex point = set->points[index] / sqrt(codebook->energy);
        float energy = 0;
        for (unsigned c = 0; c < level->coordinates; c++) {
            const float value = (float)(axis + c ? cimag(point) : creal(point));
            level->values[c][choice] = value;
            energy += value * value;
        }
        level->peak = fmaxf(level->peak, energy);
    }
}

static void plan_levels(mimosm_large_detector *detector)
{
    const mimosm_codebook *codebook = detector->config.codebook;
    for (size_t s = detector->n_tx; s-- > 0;) {
        const mimosm_point_set *set = codebook->layouts->sets[s];
        detector->streams[s] =
            (mimosm_stream){set, (unsigned)detector->bits, (float)(set->energy / codebook->energy)};
        const unsigned axes = set->qam && !mimosm_is_cross(set) ? 2 : 1;
        for (unsigned axis = 0; axis < axes; axis++)
            add_level(detector, s, axis, axes);
    }
}

static void allocate(mimosm_large_detector *detector)
{
    mimosm_pool *pool = &detector->pool;
    const size_t n = detector->n_tx, square = 4 * n * n;
    size_t widest = 0;
    for (size_t l = 0; l < detector->n_levels; l++)
        widest = detector->levels[l].size > widest ? detector->levels[l].size : widest;
    mimosm_csi_input_init(&detector->csi, pool, detector->config.hold, n * detector->n_rx);
    detector->channel = mimosm_pool_complex_lanes(pool, n * detector->n_rx);
    detector->gram = mimosm_pool_complex_lanes(pool, n * n);
    detector->work = mimosm_pool_real_lanes(pool, square);
    detector->couplings = mimosm_pool_real_lanes(pool, square);
    detector->costs = mimosm_pool_real_lanes(pool, detector->n_costs);
    detector->lane_costs = mimosm_pool_alloc(pool, detector->n_costs, sizeof(float));
    detector->lane_open = mimosm_pool_alloc(pool, detector->n_costs, sizeof(float));
    const size_t k =
        detector->config.method == MIMOSM_LARGE_KBEST ? (size_t)detector->config.effort : 1;
    for (detector->group = MIMOSM_SORTED_BLOCK; detector->group < k;)
        detector->group *= 2;
    detector->candidates = mimosm_pool_real_lanes(pool, k * widest);
    detector->keys = mimosm_pool_real_lanes(pool, 2 * detector->group);
    detector->metrics = mimosm_pool_real_lanes(pool, k);
    detector->paths = mimosm_pool_real_lanes(pool, 2 * k * detector->words);
}

mimosm_large_detector *mimosm_large_detector_create(const mimosm_large_detector_config *config,
                                                    mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_large_detector *detector = mimosm_object_create(sizeof *detector, error);
    if (!detector)
        return NULL;
    const mimosm_decisions *form = &config->decisions;
    detector->detect = PICK_KERNEL(mimosm_detect_large, isa);
    detector->config = *config;
    detector->n_tx = config->codebook->n_tx;
    detector->n_rx = (size_t)config->n_rx;
    plan_levels(detector);
    allocate(detector);
    if (mimosm_bit_output_init(&detector->out, &detector->pool, config->codebook, form->soft,
                               form->llr_scale, form->llr_clip, error) &&
        mimosm_large_detector_set_noise_var(detector, config->noise_var, error)) {
        detector->no_rival =
            isinf(form->llr_clip) ? (float)(NO_RIVAL * form->llr_scale) : detector->out.llr_limit;
        return detector;
    }
    mimosm_large_detector_destroy(detector);
    return NULL;
}

void mimosm_large_detector_process(mimosm_large_detector *detector, const mimosm_complex *const *rx,
                                   const mimosm_complex *csi, const float *priors, void *output,
                                   size_t vectors)
{
    detector->detect(detector, rx, csi, detector->config.priors ? priors : NULL, output, vectors);
    mimosm_csi_input_advance(&detector->csi, csi, vectors);
}

uint64_t mimosm_large_detector_truncated(const mimosm_large_detector *detector)
{
    return detector->truncated;
}

bool mimosm_large_detector_set_noise_var(mimosm_large_detector *detector, double noise_var,
                                         mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var) ||
        (detector->config.priors && !mimosm_check_noise_for_priors(error, noise_var)) ||
        !mimosm_set_llr_gain(&detector->out, detector->config.decisions.llr_scale, noise_var,
                             error))
        return false;
    detector->noise_var = (float)noise_var;
    return true;
}

void mimosm_large_detector_reset(mimosm_large_detector *detector)
{
    mimosm_csi_input_reset(&detector->csi);
    detector->truncated = 0;
}

void mimosm_large_detector_destroy(mimosm_large_detector *detector)
{
    mimosm_object_destroy(detector);
}
