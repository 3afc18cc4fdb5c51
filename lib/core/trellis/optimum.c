/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "trellis/optimum.h"

#include "base/check.h"
#include "base/tables.h"
#include "channel/channel_stats_private.h"

#include <math.h>

static bool uses_moments(mimosm_joint_method method)
{
    return method != MIMOSM_JOINT_QUASI && method != MIMOSM_JOINT_ML &&
           method != MIMOSM_JOINT_GENIE;
}

static bool check_config(const mimosm_optimum_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_given(error, "code", config->code) ||
        !mimosm_check_grid_stats(error, config->grid, config->stats) ||
        !mimosm_check_noise_var(error, config->noise_var) ||
        !mimosm_check_int(error, "method", config->method, MIMOSM_JOINT_OPTIMUM,
                          MIMOSM_JOINT_GENIE) ||
        !mimosm_check_int(error, "rank", config->rank, 0, MIMOSM_MAX_SPECTRAL_RANK) ||
        !mimosm_check_int(error, "window", config->training.window, 0, 1 << 24))
        return false;
    const mimosm_trellis_code *code = config->code;
    const size_t n_data = config->grid->values.n_data;
    if (code->n_tx != config->grid->n_tx)
        return mimosm_fail(error, "code has %zu transmit antennas (n_tx), but grid has %zu",
                           code->n_tx, config->grid->n_tx);
    if (n_data % code->slots || n_data / code->slots <= code->tail)
        return mimosm_fail(error,
                           "the %zu data elements of grid must hold one packet: a whole number of "
                           "steps of %zu slots, and more than the tail of %zu",
                           n_data, code->slots, code->tail);
    if (config->trained && !uses_moments(config->method))
        return mimosm_fail(
            error, "the methods quasi, ml and genie use no statistics, so they cannot be trained");
    return mimosm_check_packet(error, code, (int64_t)(n_data / code->slots - code->tail));
}

static bool check_knowledge(const mimosm_optimum_receiver *receiver,
                            const mimosm_channel_stats *stats, mimosm_error *error)
{
    const mimosm_joint_method method = receiver->method;
    const mimosm_channel_stats_values *channel = &stats->values;
    const bool blind = method == MIMOSM_JOINT_BLIND || !receiver->grid->values.n_pilots;
    if (method == MIMOSM_JOINT_GENIE)
        return true;
    if ((method == MIMOSM_JOINT_ML || method == MIMOSM_JOINT_MMSE) && !receiver->carriers.complete)
        return mimosm_fail(error, "the methods ml and mmse need pilots that tell the transmit "
                                  "antennas apart, on each subcarrier of grid that has data");
    if (blind && (method == MIMOSM_JOINT_QUASI || (channel->k_factor == 0 && !receiver->trained)))
        return mimosm_fail(error,
                           "a blind receiver needs a channel mean to fix the phase, but %s. Give "
                           "grid pilots and use them, or use a line of sight",
                           method == MIMOSM_JOINT_QUASI ? "the method quasi assumes none"
                                                        : "stats has a k_factor of 0");
    if (receiver->trained || !uses_moments(method))
        return true;
    if (channel->k_factor > 0 && channel->doppler * channel->los_doppler != 0)
        return mimosm_fail(
            error,
            "stats must have a los_doppler of 0: the receiver takes the channel's mean as fixed");
    return stats->separable ||
           mimosm_fail(error, "the link_powers of stats must be a product of one power per "
                              "antenna, and its link_dopplers the same at all receive antennas");
}

static void take_moments(const mimosm_optimum_receiver *receiver, const mimosm_channel_stats *stats)
{
    const mimosm_channel_stats_values *channel = &stats->values;
    const mimosm_moments *m = &receiver->moments;
    const bool plain = receiver->method == MIMOSM_JOINT_QUASI;
    const double scatter = 1 / (1 + channel->k_factor),
                 direct = plain ? 0 : sqrt(channel->k_factor * scatter);
    for (size_t k = 0; k < m->count; k++)
        for (size_t link = 0; link < receiver->links; link++)
            m->means[k * receiver->links + link] =
                direct * channel->los[link] *
                mimosm_los_phasor(receiver->grid, stats, receiver->carriers.list[k].subcarrier);
    for (size_t a = 0, i = 0; a < m->n_rx; a++)
        for (size_t b = 0; b < m->n_rx; b++, i++)
            m->rx[i] = plain ? a == b
                             : channel->rx_corr[i] *
                                   sqrt(mimosm_row_power(stats, a) * mimosm_row_power(stats, b));
    for (size_t a = 0, i = 0; a < m->n_tx; a++)
        for (size_t b = 0; b < m->n_tx; b++, i++)
            m->tx[i] = plain ? a == b
                             : conj(channel->tx_corr[i]) * scatter *
                                   sqrt(channel->link_powers[a] * channel->link_powers[b]) /
                                   mimosm_row_power(stats, 0);
}

static bool list_carriers(mimosm_optimum_receiver *receiver, size_t slots, mimosm_error *error)
{
    const mimosm_pilot_grid *grid = receiver->grid;
    mimosm_pool *pool = &receiver->pool;
    uint32_t *numbers = mimosm_pool_alloc(pool, grid->n_subcarriers, sizeof *numbers);
    receiver->carrier_of = mimosm_pool_alloc(pool, grid->values.n_data, sizeof *numbers);
    receiver->first_steps = mimosm_pool_alloc(pool, grid->n_subcarriers, sizeof *numbers);
    receiver->pilots =
        mimosm_pool_alloc(pool, grid->values.n_pilots * grid->n_tx + 1, sizeof *receiver->pilots);
    if (!mimosm_soundings_init(&receiver->carriers, pool, grid, false, error))
        return false;
    mimosm_complex *pilot = receiver->pilots;
    for (size_t k = 0; k < receiver->carriers.count; k++) {
        const mimosm_sounding *carrier = &receiver->carriers.list[k];
        numbers[carrier->subcarrier] = (uint32_t)k;
        for (size_t i = 0; i < carrier->count * grid->n_tx; i++)
            *pilot++ = (mimosm_complex)mimosm_pilot_at(
                grid, carrier->elements[i / grid->n_tx])[i % grid->n_tx];
    }
    for (size_t i = grid->values.n_data; i-- > 0;) {
        receiver->carrier_of[i] = numbers[grid->values.data_elements[i] % grid->n_subcarriers];
        receiver->first_steps[receiver->carrier_of[i]] = (uint32_t)(i / slots);
    }
    return true;
}

static bool allocate(mimosm_optimum_receiver *receiver, size_t lanes, mimosm_error *error)
{
    const mimosm_trellis_code *code = receiver->viterbi.code;
    const size_t n_rx = receiver->n_rx, links = receiver->links,
                 entries = receiver->carriers.count * links;
    const size_t n_points = code->n_labels * code->slots * code->n_tx;
    mimosm_pool *pool = &receiver->pool;
    receiver->survivor = receiver->carriers.count > 1 ? 2 * links * (receiver->spectral.rank + 1)
                                                      : n_rx * receiver->viterbi.width;
    if (!mimosm_check_int(error, "subcarriers x n_rx x n_tx", (int64_t)entries, 1, 1 << 20) ||
        !mimosm_check_int(error,
                          "the memory of all survivors in floats, which grows with the states, "
                          "antennas and rank,",
                          (int64_t)(code->states * receiver->survivor), 1, 1 << 21))
        return false;
    receiver->vectors = mimosm_pool_alloc(pool, n_rx * n_rx, sizeof *receiver->vectors);
    receiver->forward = mimosm_pool_alloc(pool, n_rx * n_rx, sizeof *receiver->forward);
    receiver->offsets = mimosm_pool_alloc(pool, entries, sizeof *receiver->offsets);
    receiver->gains = mimosm_pool_alloc(pool, entries * code->n_tx, sizeof *receiver->gains);
    receiver->points = mimosm_table_alloc(pool, n_points, lanes);
    receiver->estimates = mimosm_pool_complex_lanes(pool, entries);
    receiver->samples = mimosm_pool_complex_lanes(pool, (code->slots + 1) * n_rx);
    for (size_t parity = 0; parity < 2; parity++)
        receiver->survivors[parity] = mimosm_pool_real_lanes(
            pool, code->states * receiver->survivor + 2 * (links + code->slots * code->n_tx));
    if (!mimosm_pool_ok(pool, error))
        return false;
    for (size_t i = 0; i < n_points * lanes; i++)
        mimosm_table_put(receiver->points, lanes, i, 1, 0, code->values.points[i / lanes]);
    return true;
}

static void take_noise(mimosm_optimum_receiver *receiver, double noise_var)
{
    receiver->noise_var = noise_var;
    for (size_t r = 0; r < receiver->n_rx; r++)
        receiver->noises[r] = noise_var;
}

static bool build(mimosm_optimum_receiver *receiver, const mimosm_optimum_config *config,
                  mimosm_error *error)
{
    const mimosm_trellis_code *code = config->code;
    mimosm_pool *pool = &receiver->pool;
    mimosm_isa_id isa;
    receiver->grid = config->grid;
    receiver->n_rx = (size_t)config->stats->values.n_rx;
    receiver->n_tx = code->n_tx;
    receiver->links = receiver->n_rx * code->n_tx;
    receiver->method = config->method;
    mimosm_levels_reset(&receiver->levels);
    mimosm_levels_expect(&receiver->levels, config->grid, &config->stats, 1);
    receiver->levels.noise = receiver->noises;
    receiver->follows_levels = !config->trained && config->method < MIMOSM_JOINT_ML &&
                               config->method != MIMOSM_JOINT_BLIND &&
                               config->grid->values.n_pilots;
    take_noise(receiver, config->noise_var);
    receiver->trained = config->trained;
    if (!mimosm_choose_isa(&isa, error) || !list_carriers(receiver, code->slots, error) ||
        !check_knowledge(receiver, config->stats, error) ||
        !mimosm_viterbi_init(&receiver->viterbi, pool, code,
                             config->grid->values.n_data / code->slots - code->tail, isa, error) ||
        !mimosm_moments_init(&receiver->moments, pool, &receiver->carriers, receiver->n_rx,
                             error) ||
        (config->trained && !mimosm_learner_init(&receiver->learner, pool, &receiver->carriers,
                                                 receiver->n_rx, config->training, error)) ||
        (receiver->carriers.count > 1 && config->method <= MIMOSM_JOINT_SMOOTHED &&
         !mimosm_spectral_init(receiver, config->stats, config->rank, error)) ||
        !allocate(receiver, mimosm_isa_lanes(isa), error))
        return false;
    receiver->receive = PICK_KERNEL(mimosm_receive_jointly, isa);
    take_moments(receiver, config->stats);
    mimosm_optimum_design(receiver);
    mimosm_optimum_receiver_reset(receiver);
    return true;
}

mimosm_optimum_receiver *mimosm_optimum_receiver_create(const mimosm_optimum_config *config,
                                                        mimosm_error *error)
{
    mimosm_optimum_receiver *receiver =
        check_config(config, error) ? mimosm_object_create(sizeof *receiver, error) : NULL;
    if (receiver && build(receiver, config, error))
        return receiver;
    mimosm_optimum_receiver_destroy(receiver);
    return NULL;
}

int mimosm_optimum_receiver_packet(const mimosm_optimum_receiver *receiver)
{
    return (int)receiver->viterbi.packet;
}

int mimosm_optimum_receiver_rank(const mimosm_optimum_receiver *receiver)
{
    return (int)receiver->spectral.rank;
}

const double *mimosm_optimum_receiver_gains(const mimosm_optimum_receiver *receiver)
{
    return mimosm_levels_odd_gains(&receiver->levels);
}

/* Receives the frames before each change of the levels. Returns the first one that is left. */
static size_t follow_levels(mimosm_optimum_receiver *receiver, const mimosm_complex *const *rx,
                            uint8_t *bits, size_t frames)
{
    mimosm_levels *levels = &receiver->levels;
    size_t first = 0;
    while (levels->due < receiver->frames + frames) {
        const uint64_t number = levels->due;
        const size_t frame = (size_t)(number - receiver->frames);
        mimosm_pilot_powers powers;
        if (!mimosm_levels_measure(levels, number, rx, frame * receiver->grid->values.size,
                                   &powers) ||
            !mimosm_levels_update(levels, number, &powers))
            continue;
        receiver->receive(receiver, rx, NULL, bits, first, frame);
        first = frame;
        mimosm_optimum_design(receiver);
    }
    receiver->frames += frames;
    return first;
}

void mimosm_optimum_receiver_process(mimosm_optimum_receiver *receiver,
                                     const mimosm_complex *const *rx, const mimosm_complex *csi,
                                     uint8_t *bits, size_t frames)
{
    mimosm_learner *learner = &receiver->learner;
    size_t first = receiver->follows_levels ? follow_levels(receiver, rx, bits, frames) : 0;
    for (size_t frame = 0; receiver->trained && frame < frames; frame++) {
        mimosm_learner_add(learner, rx, frame * receiver->grid->values.size);
        if (learner->frames < receiver->next_update)
            continue;
        receiver->receive(receiver, rx, csi, bits, first, frame + 1);
        first = frame + 1;
        receiver->next_update +=
            (mimosm_learner_estimate(learner, receiver->noise_var, NULL, &receiver->moments) + 15) /
            16;
        receiver->warming_up = false;
        mimosm_optimum_design(receiver);
    }
    receiver->receive(receiver, rx, csi, bits, first, frames);
}

void mimosm_optimum_receiver_metrics(mimosm_optimum_receiver *receiver,
                                     const mimosm_complex *const *rx, const mimosm_complex *csi,
                                     const uint8_t *bits, float *increments, size_t frames)
{
    receiver->viterbi.path = bits;
    receiver->viterbi.increments = increments;
    receiver->receive(receiver, rx, csi, NULL, 0, frames);
    receiver->viterbi.path = NULL;
}

bool mimosm_optimum_receiver_set_noise_var(mimosm_optimum_receiver *receiver, double noise_var,
                                           mimosm_error *error)
{
    if (!mimosm_check_noise_var(error, noise_var))
        return false;
    take_noise(receiver, noise_var);
    mimosm_optimum_design(receiver);
    return true;
}

void mimosm_optimum_receiver_reset(mimosm_optimum_receiver *receiver)
{
    const bool adapted = receiver->levels.adapted;
    mimosm_levels_reset(&receiver->levels);
    receiver->frames = 0;
    if (adapted)
        mimosm_optimum_design(receiver);
    if (!receiver->trained)
        return;
    const int window = receiver->learner.options.window;
    mimosm_learner_reset(&receiver->learner);
    receiver->next_update =
        (uint64_t)(window && window < MIMOSM_WARM_UP_FRAMES ? window : MIMOSM_WARM_UP_FRAMES);
    receiver->warming_up = true;
    mimosm_optimum_design(receiver);
}

void mimosm_optimum_receiver_destroy(mimosm_optimum_receiver *receiver)
{
    mimosm_object_destroy(receiver);
}
