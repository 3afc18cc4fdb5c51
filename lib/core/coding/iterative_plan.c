/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checks and builds an iterative receiver. */
#include "base/check.h"
#include "coding/iterative_private.h"

#include <math.h>

enum {
    MOST_PASSES = 100,
    BATCH_BITS = 1 << 15,        /* coded bits that decode side by side */
    MOST_UNIT_ENTRIES = 1 << 25, /* of a unit's matrices */
    EP_ITERATIONS = 10,
    SURVIVORS = 16,
    KBEST_CLIP = 8,
};
static const double ep_damping = 0.9;

static bool has_equal_streams(const mimosm_codebook *codebook)
{
    bool equal = mimosm_is_multiplexing(codebook);
    for (size_t a = 1; equal && a < codebook->n_tx; a++)
        equal = codebook->layouts->sets[a]->bits == codebook->layouts->sets[0]->bits;
    return equal;
}

static bool check_grid(const mimosm_iterative_config *config, mimosm_error *error)
{
    if (!config->grid != !config->stats)
        return mimosm_fail(error, "grid and stats go together, to estimate the channel again");
    if (!config->grid)
        return true;
    const mimosm_pilot_grid_values *grid = mimosm_pilot_grid_get(config->grid);
    const mimosm_channel_stats_values *stats = mimosm_channel_stats_get(config->stats);
    const mimosm_codebook *codebook = config->codebook;
    if (grid->config.n_tx != (int)codebook->n_tx || stats->n_tx != (int)codebook->n_tx ||
        stats->n_rx != config->n_rx)
        return mimosm_fail(error,
                           "codebook has %u transmit antennas and n_rx is %d, but grid has %d, and "
                           "stats %d and %d",
                           codebook->n_tx, config->n_rx, grid->config.n_tx, stats->n_tx,
                           stats->n_rx);
    if (!grid->n_data || grid->n_data % codebook->slots)
        return mimosm_fail(error,
                           "grid must have a whole number of codewords, and at least one, but has "
                           "%zu data elements for a codebook of %u slots",
                           grid->n_data, codebook->slots);
    return config->hold == 1 ||
           mimosm_fail(
               error,
               "hold must be 1 with a grid, whose estimator gives a matrix for each element");
}

static bool check_config(const mimosm_iterative_config *config, mimosm_error *error)
{
    return mimosm_check_given(error, "config", config) &&
           mimosm_check_given(error, "codebook", config->codebook) &&
           mimosm_check_given(error, "code", config->code) &&
           mimosm_check_antennas(error, "n_rx", config->n_rx) &&
           mimosm_check_hold(error, config->hold) &&
           mimosm_check_int(error, "passes", config->passes, 1, MOST_PASSES) &&
           mimosm_check_int(error, "detector", config->detector, MIMOSM_ITERATE_ML,
                            MIMOSM_ITERATE_KBEST) &&
           (!config->per_stream || has_equal_streams(config->codebook) ||
            mimosm_fail(error,
                        "per_stream needs spatial multiplexing with equal bits on each stream, not "
                        "\"%.40s\"",
                        config->codebook->name)) &&
           check_grid(config, error);
}

static bool plan_unit(mimosm_iterative_receiver *receiver, mimosm_error *error)
{
    const mimosm_iterative_config *config = &receiver->config;
    const mimosm_codebook *codebook = config->codebook;
    const mimosm_pilot_grid_values *grid =
        config->grid ? mimosm_pilot_grid_get(config->grid) : NULL;
    const size_t streams = config->per_stream ? codebook->n_tx : 1;
    const size_t sent = (size_t)mimosm_ldpc_code_values(config->code)->sent;
    const size_t step = (grid ? grid->n_data / codebook->slots : 1) * codebook->bits / streams;
    if (grid && sent % step && step % sent)
        return mimosm_fail(error,
                           "code must send whole frames of grid, or whole blocks in each: its e "
                           "could be %zu, not %zu",
                           (sent + step - 1) / step * step, sent);
    size_t blocks = 1;
    while (blocks * sent % step)
        blocks++;
    receiver->label_bits = blocks * streams * sent;
    receiver->codewords = receiver->label_bits / codebook->bits;
    receiver->data_uses = receiver->codewords * codebook->slots;
    receiver->unit = (mimosm_iterative_unit){grid ? receiver->data_uses / grid->n_data * grid->size
                                                  : receiver->data_uses,
                                             blocks * streams};
    for (receiver->most_units = 1; 2 * receiver->most_units * receiver->label_bits <= BATCH_BITS;)
        receiver->most_units *= 2;
    return receiver->unit.uses * receiver->links <= MOST_UNIT_ENTRIES ||
           mimosm_fail(error,
                       "code is too long: its %zu channel uses have more than %d entries of csi",
                       receiver->unit.uses, MOST_UNIT_ENTRIES);
}

/* A label has the first bit of each stream, last stream first, and then the second. */
static void plan_streams(mimosm_iterative_receiver *receiver)
{
    const size_t streams = receiver->config.codebook->n_tx;
    const size_t sent = receiver->label_bits / receiver->unit.blocks;
    receiver->sources =
        mimosm_pool_alloc(&receiver->pool, receiver->label_bits, sizeof *receiver->sources);
    for (size_t i = 0; receiver->sources && i < receiver->label_bits; i++) {
        const size_t stream = streams - 1 - i % streams, place = i / streams;
        receiver->sources[i] = (uint32_t)((place / sent * streams + stream) * sent + place % sent);
    }
}

static bool create_detector(mimosm_iterative_receiver *receiver, mimosm_error *error)
{
    const mimosm_iterative_config *config = &receiver->config;
    if (config->detector == MIMOSM_ITERATE_ML) {
        const mimosm_detector_config ml = {
            config->codebook, config->n_rx, 1, 1, MIMOSM_DETECT_ML, MIMOSM_OUTPUT_SOFT_BITS, 1,
            INFINITY};
        receiver->first_ml = mimosm_detector_create(&ml, error);
        receiver->ml = receiver->first_ml ? mimosm_detector_create_with_priors(&ml, error) : NULL;
        return receiver->ml;
    }
    mimosm_large_detector_config large = {
        config->codebook,   config->n_rx, 1, 1, MIMOSM_LARGE_MMSE_PIC, 0, ep_damping, true,
        {true, 1, INFINITY}};
    if (config->detector == MIMOSM_ITERATE_EP) {
        large.method = MIMOSM_LARGE_EP;
        large.effort = EP_ITERATIONS;
    } else if (config->detector == MIMOSM_ITERATE_KBEST) {
        large.method = MIMOSM_LARGE_KBEST;
        large.effort = SURVIVORS;
        large.decisions.llr_clip = KBEST_CLIP;
    }
    receiver->large = mimosm_large_detector_create(&large, error);
    return receiver->large;
}

static bool build(mimosm_iterative_receiver *receiver, mimosm_isa_id isa, mimosm_error *error)
{
    const mimosm_iterative_config *config = &receiver->config;
    mimosm_pool *pool = &receiver->pool;
    if (!plan_unit(receiver, error) || !create_detector(receiver, error) ||
        (config->grid &&
         !(mimosm_soft_symbols_init(&receiver->symbols, pool, config->codebook, isa, error) &&
           mimosm_data_aided_init(&receiver->estimator, pool, config->grid, config->stats, isa,
                                  error))))
        return false;
    const size_t units = receiver->most_units, blocks = units * receiver->unit.blocks;
    const mimosm_ldpc_decoder_config decoding = {config->iterations, true, (int)blocks};
    receiver->decoder = mimosm_ldpc_decoder_create(config->code, &decoding, error);
    if (!receiver->decoder)
        return false;
    if (config->per_stream)
        plan_streams(receiver);
    mimosm_csi_input_init(&receiver->csi, pool, config->hold, receiver->links);
    receiver->samples = mimosm_pool_alloc(pool, units * receiver->data_uses * receiver->n_rx,
                                          sizeof(mimosm_complex));
    receiver->matrices = mimosm_pool_alloc(pool, units * receiver->data_uses * receiver->links,
                                           sizeof(mimosm_complex));
    receiver->soft = mimosm_pool_alloc(pool, units * receiver->label_bits, sizeof(float));
    receiver->extrinsic = mimosm_pool_alloc(pool, units * receiver->label_bits, sizeof(float));
    receiver->totals = mimosm_pool_alloc(pool, units * receiver->label_bits, sizeof(float));
    for (size_t i = 0; config->per_stream && i < 2; i++)
        receiver->labelled[i] = mimosm_pool_alloc(pool, receiver->label_bits, sizeof(float));
    receiver->bits = mimosm_pool_alloc(pool, blocks, receiver->k);
    receiver->ok = mimosm_pool_alloc(pool, blocks, 1);
    receiver->finished = mimosm_pool_alloc(pool, blocks, 1);
    return mimosm_pool_ok(pool, error);
}

mimosm_iterative_receiver *mimosm_iterative_receiver_create(const mimosm_iterative_config *config,
                                                            mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_config(config, error) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_iterative_receiver *receiver = mimosm_object_create(sizeof *receiver, error);
    if (!receiver)
        return NULL;
    receiver->config = *config;
    receiver->n_rx = (size_t)config->n_rx;
    receiver->links = receiver->n_rx * config->codebook->n_tx;
    receiver->k = (size_t)mimosm_ldpc_code_values(config->code)->config.k;
    if (build(receiver, isa, error) &&
        mimosm_iterative_receiver_set_noise_var(receiver, config->noise_var, error))
        return receiver;
    mimosm_iterative_receiver_destroy(receiver);
    return NULL;
}

mimosm_iterative_unit mimosm_iterative_receiver_unit(const mimosm_iterative_receiver *receiver)
{
    return receiver->unit;
}

bool mimosm_iterative_receiver_set_noise_var(mimosm_iterative_receiver *receiver, double noise_var,
                                             mimosm_error *error)
{
    if (receiver->large ? !mimosm_large_detector_set_noise_var(receiver->large, noise_var, error)
                        : !mimosm_detector_set_noise_var(receiver->ml, noise_var, error) ||
                              !mimosm_detector_set_noise_var(receiver->first_ml, noise_var, error))
        return false;
    receiver->noise_var = (float)noise_var;
    return true;
}

void mimosm_iterative_receiver_destroy(mimosm_iterative_receiver *receiver)
{
    if (receiver) {
        mimosm_detector_destroy(receiver->first_ml);
        mimosm_detector_destroy(receiver->ml);
        mimosm_large_detector_destroy(receiver->large);
        mimosm_ldpc_decoder_destroy(receiver->decoder);
    }
    mimosm_object_destroy(receiver);
}
