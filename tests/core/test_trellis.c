/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The trellis objects on arrays of exactly the right size. */
#include "harness.h"

#include <gnuradio/mimosm/core/antenna_weights.h>
#include <gnuradio/mimosm/core/interleaver.h>
#include <gnuradio/mimosm/core/kronecker_channel.h>
#include <gnuradio/mimosm/core/optimum_receiver.h>
#include <gnuradio/mimosm/core/pilot_insert.h>
#include <gnuradio/mimosm/core/sttc.h>
#include <gnuradio/mimosm/core/trellis_design.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { PACKETS = 19, N_RX = 5 };

static mimosm_channel_stats *rician(int n_tx)
{
    return mimosm_channel_stats_create(
        &(mimosm_channel_stats_config){.n_tx = n_tx, .n_rx = N_RX, .k_factor = 1, .samp_rate = 1},
        NULL);
}

static mimosm_complex **encode(const mimosm_trellis_code *code, int packet, const uint8_t *bits)
{
    const mimosm_trellis_code_values *values = mimosm_trellis_code_get(code);
    mimosm_complex **tx =
        antennas((size_t)values->n_tx, (size_t)PACKETS * (packet + values->tail) * values->slots);
    mimosm_sttc_encoder *encoder = mimosm_sttc_encoder_create(code, packet, NULL);
    mimosm_sttc_encoder_process(encoder, bits, tx, PACKETS);
    mimosm_sttc_encoder_destroy(encoder);
    return tx;
}

static mimosm_complex **fade(const mimosm_channel_stats *stats, mimosm_complex **tx, size_t uses,
                             size_t hold, mimosm_complex *csi)
{
    mimosm_complex **rx = antennas(N_RX, uses);
    mimosm_kronecker_channel *channel = mimosm_kronecker_channel_create(
        &(mimosm_kronecker_channel_config){{.stats = stats, .hold = (int64_t)hold}, 1e-4}, NULL);
    mimosm_kronecker_channel_process(channel, READ_ONLY(tx), rx, csi, uses);
    mimosm_kronecker_channel_destroy(channel);
    return rx;
}

static void test_decoder(const char *name, int packet, size_t hold)
{
    now_testing(name);
    mimosm_trellis_code *code = mimosm_trellis_code_create(name, NULL);
    const mimosm_trellis_code_values *values = mimosm_trellis_code_get(code);
    const size_t count = (size_t)PACKETS * packet * values->bits,
                 uses = (size_t)PACKETS * (packet + values->tail) * values->slots;
    const size_t entries = holds_before(uses, hold) * N_RX * values->n_tx;
    mimosm_channel_stats *stats = rician(values->n_tx);
    uint8_t *sent = random_bits(count), *decided = exact(count, 1);
    mimosm_complex *csi = exact(entries, sizeof *csi),
                   **rx = fade(stats, encode(code, packet, sent), uses, hold, csi);
    rx[1][2] = NAN;
    mimosm_sttc_decoder *decoder = mimosm_sttc_decoder_create(
        &(mimosm_sttc_decoder_config){code, N_RX, packet, (int64_t)hold, hold == 1, 0}, NULL);
    float *variances = exact(entries, sizeof *variances);
    mimosm_sttc_decoder_process(decoder, READ_ONLY(rx), csi, variances, decided, PACKETS);
    CHECK(memcmp(sent, decided, count) == 0);

    const size_t items = holds_before(uses, hold);
    mimosm_complex *precoders = exact(items * values->n_tx * values->n_tx, sizeof *precoders);
    mimosm_antenna_weights *weights = mimosm_antenna_weights_create(
        &(mimosm_antenna_weights_config){stats, 0.1, MIMOSM_WEIGHTS_ESTIMATE}, NULL);
    mimosm_antenna_weights_process(weights, csi, variances,
                                   &(mimosm_weighted_link){precoders, NULL, NULL}, items);
    CHECK(cabsf(precoders[0]) > 0 && cabsf(precoders[0]) <= sqrtf((float)values->n_tx) * 1.001F);
    mimosm_antenna_weights_destroy(weights);
    mimosm_sttc_decoder_destroy(decoder);
    mimosm_channel_stats_destroy(stats);
    mimosm_trellis_code_destroy(code);
}

static void test_joint(const char *name, int symbols, int subcarriers)
{
    now_testing(name);
    mimosm_trellis_code *code = mimosm_trellis_code_create(name, NULL);
    const mimosm_trellis_code_values *values = mimosm_trellis_code_get(code);
    mimosm_pilot_grid *grid = mimosm_pilot_grid_preamble(
        values->n_tx, symbols, subcarriers, 1, true,
        &(mimosm_preset_options){1, 0, 1, 1, MIMOSM_TIME_FIRST, false}, NULL);
    const size_t size = mimosm_pilot_grid_get(grid)->size, links = (size_t)N_RX * values->n_tx;
    const int packet = symbols * subcarriers / values->slots - values->tail;
    const size_t count = (size_t)PACKETS * packet * values->bits;
    mimosm_channel_stats *stats = rician(values->n_tx);
    uint8_t *sent = random_bits(count), *decided = exact(count, 1);
    mimosm_complex **framed = antennas((size_t)values->n_tx, PACKETS * size);
    mimosm_pilot_insert *insert = mimosm_pilot_insert_create(grid, NULL);
    mimosm_pilot_insert_process(insert, READ_ONLY(encode(code, packet, sent)), framed, PACKETS);
    mimosm_complex *flat = exact(PACKETS * links, sizeof *flat),
                   *csi = exact(PACKETS * links * subcarriers, sizeof *csi);
    mimosm_complex **rx = fade(stats, framed, PACKETS * size, size, flat);
    for (size_t i = 0; i < (size_t)PACKETS * subcarriers; i++)
        memcpy(csi + i * links, flat + i / subcarriers * links, links * sizeof *csi);

    for (int method = MIMOSM_JOINT_OPTIMUM; method <= MIMOSM_JOINT_GENIE; method++) {
        const mimosm_optimum_config config = {
            code, grid, stats, 1e-4, method, 0, method == MIMOSM_JOINT_PILOTS_FIRST, {12, true}};
        mimosm_optimum_receiver *receiver = mimosm_optimum_receiver_create(&config, NULL);
        float *increments = exact((size_t)PACKETS * (packet + values->tail), sizeof *increments);
        mimosm_optimum_receiver_process(receiver, READ_ONLY(rx), csi, decided, PACKETS);
        mimosm_optimum_receiver_metrics(receiver, READ_ONLY(rx), csi, sent, increments, PACKETS);
        CHECK(isfinite(increments[0]) &&
              (method == MIMOSM_JOINT_BLIND || memcmp(sent, decided, count) == 0));
        mimosm_optimum_receiver_destroy(receiver);
    }
    mimosm_stats_estimator *estimator = mimosm_stats_estimator_create(
        &(mimosm_stats_estimator_config){grid, stats, 0, {0, false}}, NULL);
    mimosm_stats_estimator_process(estimator, READ_ONLY(rx), 0, PACKETS);
    CHECK(fabs(mimosm_stats_estimator_get(estimator)->gain - 1) < 0.3);
    mimosm_stats_estimator_destroy(estimator);
    mimosm_pilot_insert_destroy(insert);
    mimosm_channel_stats_destroy(stats);
    mimosm_pilot_grid_destroy(grid);
    mimosm_trellis_code_destroy(code);
}

static void test_design(void)
{
    now_testing("design");
    const double powers[] = {1, 1}, errors[] = {0, 0};
    const mimosm_code_search_config config = {
        4, 4, {2, 1, powers, errors, 0.01}, 0, NULL, 0, true, 3000, 0};
    mimosm_code_search *search = mimosm_code_search_create(&config, NULL);
    const mimosm_code_search_state *state = mimosm_code_search_advance(search, 9999);
    CHECK(state->tried == 3000 && state->n_found > 0);
    mimosm_trellis_code *code =
        mimosm_trellis_code_from_generator(state->generators, 2, state->columns, 4, NULL);
    double bound = 0;
    CHECK(mimosm_trellis_union_bound(code, &config.links, (mimosm_event_sum){0, false}, &bound,
                                     NULL) &&
          bound < 1e-3);
    mimosm_trellis_code_destroy(code);
    mimosm_code_search_destroy(search);
    mimosm_error error;
    CHECK(!mimosm_trellis_code_create("21231 21211", &error) &&
          strstr(error.message, "catastrophic"));

    for (size_t size = 1; size <= 32; size++) {
        uint8_t *from = random_bits(size * 2 * 17 * 3), *to = exact(size * 2 * 17, 3);
        mimosm_interleave(from, to, 17, 3, size, 2);
        CHECK(memcmp(to + (51 + 2 * 17 + 16) * size, from + (51 + 16 * 3 + 2) * size, size) == 0 &&
              memcmp(to + size, from + 3 * size, size) == 0);
    }
}

void run_tests(void)
{
    test_decoder("qpsk-8-pcsi", 13, 1);
    test_decoder("qpsk-8-pcsi-3tx", 5, 7);
    test_decoder("8psk-32-tsc", 9, 0);
    test_decoder("qpsk-64-alamouti", 3, 1);
    test_joint("qpsk-8-pcsi-3tx", 11, 1);
    test_joint("8psk-8-pcsi", 11, 1);
    test_joint("qpsk-64-alamouti", 14, 1);
    test_joint("qpsk-64-alamouti", 4, 5);
    test_design();
}
