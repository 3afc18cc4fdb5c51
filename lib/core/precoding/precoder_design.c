/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/precoder_design.h"

#include "base/check.h"
#include "precoding/covariance.h"

#include <complex.h>
#include <math.h>

static mimosm_precoder_design *create(size_t n_tx, size_t n_rx, size_t streams, mimosm_error *error)
{
    mimosm_precoder_design *design = mimosm_object_create(sizeof *design, error);
    if (!design)
        return NULL;
    design->n_tx = n_tx;
    design->n_rx = n_rx;
    design->streams = streams;
    design->work[0] = mimosm_pool_complex_lanes(&design->pool, n_rx * n_tx);
    design->work[1] = mimosm_pool_complex_lanes(&design->pool, n_rx * n_tx);
    design->vectors = mimosm_pool_complex_lanes(&design->pool, n_tx * n_tx);
    design->result = mimosm_pool_complex_lanes(&design->pool, n_tx * streams);
    return design;
}

static mimosm_precoder_design *if_built(mimosm_precoder_design *design, bool built,
                                        mimosm_error *error)
{
    if (built && mimosm_pool_ok(&design->pool, error))
        return design;
    mimosm_precoder_design_destroy(design);
    return NULL;
}

static bool check_linear(const mimosm_linear_precoding_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "method", config->method, MIMOSM_PRECODE_ZF, MIMOSM_PRECODE_SVD) ||
        !mimosm_check_antennas(error, "n_tx", config->n_tx) ||
        !mimosm_check_antennas(error, "n_rx", config->n_rx) ||
        !mimosm_check_noise_var(error, config->noise_var))
        return false;
    const int least = config->n_tx < config->n_rx ? config->n_tx : config->n_rx;
    if (config->method == MIMOSM_PRECODE_SVD)
        return mimosm_check_int(error, "n_tx for svd", config->n_tx, 1, MIMOSM_MAX_LAYERS) &&
               mimosm_check_int(error, "streams", config->streams, 0, least);
    return mimosm_check_int(error, "n_rx for zf and mmse (at most n_tx)", config->n_rx, 1,
                            config->n_tx < MIMOSM_MAX_LAYERS ? config->n_tx : MIMOSM_MAX_LAYERS) &&
           (!config->streams || config->streams == config->n_rx ||
            mimosm_fail(error, "streams must be n_rx (%d) or 0 for zf and mmse, not %d",
                        config->n_rx, config->streams));
}

mimosm_precoder_design *mimosm_linear_design_create(const mimosm_linear_precoding_config *config,
                                                    mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_linear(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    const size_t n_tx = (size_t)config->n_tx, n_rx = (size_t)config->n_rx;
    mimosm_precoder_design *design = create(n_tx, n_rx,
                                            config->streams ? (size_t)config->streams
                                            : n_tx < n_rx   ? n_tx
                                                            : n_rx,
                                            error);
    if (design && config->method == MIMOSM_PRECODE_SVD) {
        design->run = PICK_KERNEL(mimosm_design_singular, isa);
    } else if (design) {
        design->run = PICK_KERNEL(mimosm_design_inverse, isa);
        mimosm_thp_design_init(&design->factors, &design->pool, n_rx, n_tx, MIMOSM_ORDER_NONE);
        mimosm_thp_design_load(&design->factors, config->method == MIMOSM_PRECODE_MMSE
                                                     ? config->n_rx * config->noise_var
                                                     : 0);
    }
    return if_built(design, design != NULL, error);
}

static bool check_mean(const mimosm_mean_feedback_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_precoded(error, config->codebook, config->stats, config->noise_var) ||
        !mimosm_check_equal_links(error, config->stats))
        return false;
    if (!config->codebook->code || config->codebook->selector_bits)
        return mimosm_fail(error,
                           "codebook must be an orthogonal code, such as alamouti-qpsk, since one "
                           "beam cannot carry the streams of \"%.40s\"",
                           config->codebook->name);
    if (config->stats->values.k_factor > 0)
        return mimosm_fail(error, "stats must have a k_factor of 0 for mean feedback");
    return mimosm_check_real(error, "correlation", config->correlation, -1, 1) &&
           mimosm_check_real(error, "error_var", config->error_var, 0, 1e6) &&
           mimosm_check_int(error, "rule", config->rule, MIMOSM_SWITCH_CHERNOFF,
                            MIMOSM_ALWAYS_BEAM);
}

/* Every matrix here is a function of R, so all share its eigenvectors. */
static bool plan_mean(mimosm_precoder_design *design, const mimosm_mean_feedback_config *config,
                      mimosm_error *error)
{
    mimosm_mean_design *mean = &design->mean;
    const size_t n = design->n_tx;
    mimosm_complex *matrices = mimosm_pool_alloc(&design->pool, 4 * n * n, sizeof *matrices);
    mimosm_transmit_modes modes;
    if (!mimosm_transmit_modes_init(&modes, &design->pool, config->stats, 1, error))
        return false;
    const double snr = mimosm_design_snr(config->codebook, design->n_rx, config->noise_var),
                 kept = config->correlation;
    *mean =
        (mimosm_mean_design){config->rule,         (float)snr,           matrices, matrices + n * n,
                             matrices + 2 * n * n, matrices + 3 * n * n, 0,        0};
    double powers[MIMOSM_MAX_ANTENNAS], forecast[MIMOSM_MAX_ANTENNAS], spread[MIMOSM_MAX_ANTENNAS];
    mimosm_water_fill(&modes, snr, powers);
    for (size_t v = 0; v < n; v++) {
        const double value = modes.values[v],
                     known = value > 0 ? value / (value + config->error_var) : 0;
        forecast[v] = kept * known;
        spread[v] = value * (1 - kept * kept * known);
        const double bracket = 1 + snr * powers[v] * spread[v];
        mean->fallback_log += (float)((double)design->n_rx * log(bracket));
        mean->fallback_power += (float)((double)design->n_rx * powers[v] * value);
        powers[v] = sqrt(powers[v] / bracket);
    }
    mimosm_from_modes(&modes, forecast, mean->forecast);
    mimosm_from_modes(&modes, spread, mean->spread);
    mimosm_from_modes(&modes, powers, mean->weighted);
    mimosm_covariance_precoder(&modes, snr, mean->fallback);
    for (size_t i = 0; i < n * n; i++) /* the transpose of a Hermitian matrix */
        mean->forecast[i] = conjf(mean->forecast[i]);
    return true;
}

mimosm_precoder_design *mimosm_mean_design_create(const mimosm_mean_feedback_config *config,
                                                  mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_mean(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    const size_t n_tx = config->codebook->n_tx;
    mimosm_precoder_design *design = create(n_tx, (size_t)config->stats->values.n_rx, n_tx, error);
    if (design)
        design->run = PICK_KERNEL(mimosm_design_from_mean, isa);
    return if_built(design, design && plan_mean(design, config, error), error);
}

int mimosm_precoder_design_streams(const mimosm_precoder_design *design)
{
    return (int)design->streams;
}

void mimosm_precoder_design_process(mimosm_precoder_design *design, const mimosm_complex *csi,
                                    mimosm_complex *precoders, size_t count)
{
    design->run(design, csi, precoders, count);
}

void mimosm_precoder_design_destroy(mimosm_precoder_design *design)
{
    mimosm_object_destroy(design);
}
