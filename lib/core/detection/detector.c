/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "detection/detector_private.h"

#include "base/check.h"

#include <math.h>

static bool check_config(const mimosm_detector_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "codebook", config->codebook) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_hold(error, config->hold) ||
        !mimosm_check_int(error, "method", config->method, MIMOSM_DETECT_ML,
                          MIMOSM_DETECT_COMBINE) ||
        !mimosm_check_int(error, "output", config->output, MIMOSM_OUTPUT_BITS,
                          MIMOSM_OUTPUT_SYMBOLS))
        return false;
    if (config->method == MIMOSM_DETECT_ML && config->output == MIMOSM_OUTPUT_SYMBOLS)
        return mimosm_fail(error, "ML detection gives bits or soft bits; symbols need ZF or MMSE");
    if (config->method == MIMOSM_DETECT_ZF && config->n_rx < (int)config->codebook->n_tx)
        return mimosm_fail(error,
                           "n_rx must be from %u (n_tx) to %d for zero forcing, not %d; MMSE "
                           "and ML work with fewer",
                           config->codebook->n_tx, MIMOSM_MAX_ANTENNAS, config->n_rx);
    if (config->method == MIMOSM_DETECT_COMBINE && config->output == MIMOSM_OUTPUT_SYMBOLS &&
        config->codebook->code && config->codebook->selector_bits)
        return mimosm_fail(
            error, "symbols cannot carry the antenna pair of STBC-SM; take bits or soft bits");
    return config->method != MIMOSM_DETECT_COMBINE || config->codebook->code ||
           mimosm_fail(error,
                       "codebook must be an orthogonal code for the combiner, such as "
                       "alamouti-qpsk or ostbc-4tx-r34-16qam, not \"%.40s\"",
                       config->codebook->name);
}

static bool is_square_qam(const mimosm_point_set *set) { return set->qam && set->bits % 2 == 0; }

static bool is_two_16qam(const mimosm_codebook *codebook)
{
    const mimosm_layout *layout = codebook->layouts;
    return codebook->n_tx == 2 && mimosm_is_multiplexing(codebook) && layout->sets[0]->qam &&
           layout->sets[0]->bits == 4 && layout->sets[1] == layout->sets[0];
}

static bool plan_combining(mimosm_detector *detector)
{
    const mimosm_codebook *codebook = detector->config.codebook;
    const mimosm_orthogonal_code *code = codebook->code;
    detector->streams[0] =
        mimosm_lone_slicer(&detector->pool, code->set, 1 / sqrt(codebook->energy));
    detector->square_qam = is_square_qam(code->set);
    /* Of HᴴH it needs the diagonal, and at rate 3/4 the antennas that send the third symbol
     * together. */
    static uint8_t pairs[][2] = {{0, 1}, {2, 3}};
    detector->search.pairs = pairs;
    detector->search.n_pairs = code->symbols == 3 ? codebook->n_tx / 2 : 0;
    return true;
}

static bool plan_decisions(mimosm_detector *detector, mimosm_error *error)
{
    const mimosm_detector_config *config = &detector->config;
    const mimosm_codebook *codebook = config->codebook;
    if (config->method == MIMOSM_DETECT_COMBINE)
        return plan_combining(detector);
    if (config->output == MIMOSM_OUTPUT_SYMBOLS)
        return true;
    if (detector->takes_priors)
        return mimosm_search_init(&detector->search, &detector->pool, codebook,
                                  MIMOSM_SEARCH_PRIORS, error);
    detector->two_16qam =
        config->method == MIMOSM_DETECT_ML && detector->out.soft && is_two_16qam(codebook);
    if ((config->method == MIMOSM_DETECT_ML && !detector->two_16qam) ||
        !mimosm_is_multiplexing(codebook))
        return mimosm_search_init(&detector->search, &detector->pool, codebook,
                                  detector->out.soft ? MIMOSM_SEARCH_SOFT : MIMOSM_SEARCH_HARD,
                                  error);
    detector->square_qam = true;
    for (size_t a = 0; a < detector->n_tx; a++) {
        const mimosm_point_set *set = codebook->layouts->sets[a];
        detector->streams[a] =
            mimosm_slicer_create(&detector->pool, set->points, set->bits,
                                 codebook->layouts->position[a], 1 / sqrt(codebook->energy));
        detector->square_qam &= is_square_qam(set) && set == codebook->layouts->sets[0];
    }
    return true;
}

static bool equalises(mimosm_detection_method method)
{
    return method == MIMOSM_DETECT_ZF || method == MIMOSM_DETECT_MMSE;
}

static bool allocate(mimosm_detector *detector, mimosm_error *error)
{
    mimosm_pool *pool = &detector->pool;
    const size_t n_tx = detector->n_tx, links = n_tx * detector->n_rx, slots = detector->slots;
    mimosm_csi_input_init(&detector->csi, pool, detector->config.hold, links);
    detector->channels = mimosm_pool_complex_lanes(pool, slots * links);
    if (equalises(detector->config.method))
        detector->factors = mimosm_pool_complex_lanes(pool, slots * mimosm_factors_size(n_tx));
    detector->statistics = mimosm_pool_complex_lanes(pool, slots * mimosm_statistic_size(n_tx));
    detector->margins = mimosm_pool_real_lanes(pool, (1 + detector->takes_priors) * detector->bits);
    return mimosm_pool_ok(pool, error);
}

static mimosm_detector *create(const mimosm_detector_config *config, bool priors,
                               mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    if (priors && config->method != MIMOSM_DETECT_ML) {
        mimosm_fail(error, "method must be ML for priors; the large detectors have MMSE-PIC");
        return NULL;
    }
    mimosm_detector *detector = mimosm_object_create(sizeof *detector, error);
    if (!detector)
        return NULL;
    detector->detect = equalises(config->method) ? PICK_KERNEL(mimosm_detect_linear, isa)
                                                 : PICK_KERNEL(mimosm_detect_ml, isa);
    detector->config = *config;
    detector->takes_priors = priors;
    detector->n_tx = config->codebook->n_tx;
    detector->n_rx = (size_t)config->n_rx;
    detector->slots = config->codebook->slots;
    detector->bits = config->codebook->bits;
    if (mimosm_bit_output_init(&detector->out, &detector->pool, config->codebook,
                               config->output == MIMOSM_OUTPUT_SOFT_BITS, config->llr_scale,
                               config->llr_clip, error) &&
        mimosm_detector_set_noise_var(detector, config->noise_var, error) &&
        plan_decisions(detector, error) && allocate(detector, error))
        return detector;
    mimosm_detector_destroy(detector);
    return NULL;
}

mimosm_detector *mimosm_detector_create(const mimosm_detector_config *config, mimosm_error *error)
{
    return create(config, false, error);
}

mimosm_detector *mimosm_detector_create_with_priors(const mimosm_detector_config *config,
                                                    mimosm_error *error)
{
    return create(config, true, error);
}

void mimosm_detector_process(mimosm_detector *detector, const mimosm_complex *const *rx,
                             const mimosm_complex *csi, const mimosm_detector_output *output,
                             size_t codewords)
{
    mimosm_detector_process_with_priors(detector, rx, csi, NULL, output, codewords);
}

void mimosm_detector_process_with_priors(mimosm_detector *detector, const mimosm_complex *const *rx,
                                         const mimosm_complex *csi, const float *priors,
                                         const mimosm_detector_output *output, size_t codewords)
{
    detector->priors = priors;
    detector->detect(detector, rx, csi, output, codewords);
    mimosm_csi_input_advance(&detector->csi, csi, codewords * detector->slots);
}

void mimosm_detector_skip(mimosm_detector *detector, const mimosm_complex *csi, size_t uses)
{
    mimosm_csi_input_advance(&detector->csi, csi, uses);
}

bool mimosm_detector_set_noise_var(mimosm_detector *detector, double noise_var, mimosm_error *error)
{
    const mimosm_detector_config *config = &detector->config;
    const mimosm_codebook *codebook = config->codebook;
    if (!mimosm_check_noise_var(error, noise_var) ||
        (detector->takes_priors && !mimosm_check_noise_for_priors(error, noise_var)) ||
        !mimosm_set_llr_gain(&detector->out, config->llr_scale, noise_var, error))
        return false;
    if (noise_var == 0 && config->method == MIMOSM_DETECT_MMSE && detector->n_rx < detector->n_tx)
        return mimosm_fail(error, "noise_var must be above 0 for MMSE with n_rx below n_tx");
    detector->noise_var = (float)noise_var;
    /* The floor keeps the loading finite for an antenna that never sends. */
    for (size_t a = 0; config->method == MIMOSM_DETECT_MMSE && a < detector->n_tx; a++)
        detector->loading[a] =
            (float)fmin(noise_var / fmax(codebook->power[a] / codebook->energy, 1e-12), 1e36);
    return true;
}

void mimosm_detector_reset(mimosm_detector *detector) { mimosm_csi_input_reset(&detector->csi); }

void mimosm_detector_destroy(mimosm_detector *detector) { mimosm_object_destroy(detector); }
