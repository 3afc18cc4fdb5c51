/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The receivers that detect and decode, over a clean channel, on arrays of the exact size. */
#include "harness.h"

#include <gnuradio/mimosm/core/iterative_receiver.h>
#include <gnuradio/mimosm/core/mapper.h>
#include <gnuradio/mimosm/core/multilevel.h>
#include <gnuradio/mimosm/core/pilot_insert.h>

#include <math.h>
#include <string.h>

enum { BLOCKS = 3, N_RX = 5 };
static const double noise_var = 1e-3;

static mimosm_complex **mapped(const mimosm_codebook *book, const uint8_t *labels, size_t uses)
{
    mimosm_complex **tx = antennas((size_t)mimosm_codebook_n_tx(book), uses);
    mimosm_mapper *mapper = mimosm_mapper_create(book, NULL);
    mimosm_mapper_process(mapper, labels, tx, uses / (size_t)mimosm_codebook_slots(book));
    mimosm_mapper_destroy(mapper);
    return tx;
}

/* The first block is silent, so that it takes every pass, and the next one has a NaN. */
static mimosm_complex **received(mimosm_complex *const *tx, size_t n_tx, size_t uses,
                                 const mimosm_complex *csi)
{
    mimosm_complex **rx = antennas(N_RX, uses);
    for (size_t use = uses / BLOCKS; use < uses; use++)
        for (size_t link = 0; link < N_RX * n_tx; link++)
            rx[link / n_tx][use] += csi[use * N_RX * n_tx + link] * tx[link % n_tx][use];
    rx[0][uses / BLOCKS + 9] = NAN;
    return rx;
}

static void check_blocks(const uint8_t *sent, const uint8_t *found, const uint8_t *ok, size_t k)
{
    CHECK(!ok[0] && ok[1] && ok[2]);
    CHECK(memcmp(sent + k, found + k, (BLOCKS - 1) * k) == 0);
}

static void test_multilevel(const char *name, int uses)
{
    now_testing(name);
    mimosm_codebook *book = mimosm_codebook_create(name, NULL);
    const size_t n_tx = (size_t)mimosm_codebook_n_tx(book), all = BLOCKS * (size_t)uses;
    const mimosm_complex *csi = random_entries(all * N_RX * n_tx);
    const mimosm_multilevel_config config = {{book, NULL, csi, all, N_RX, 50}, 0.5, uses};
    mimosm_multilevel_code *code = mimosm_multilevel_code_create(&config, NULL);
    const mimosm_multilevel_values *values = mimosm_multilevel_code_values(code);
    const size_t k = (size_t)values->k;
    uint8_t *sent = random_bits(BLOCKS * k), *labels = exact(BLOCKS, (size_t)values->sent);
    uint8_t *found = exact(BLOCKS, k), *ok = exact(BLOCKS, 1);
    mimosm_multilevel_encoder *encoder = mimosm_multilevel_encoder_create(code, NULL);
    mimosm_multilevel_encoder_process(encoder, sent, labels, BLOCKS);
    mimosm_multilevel_receiver *receiver = mimosm_multilevel_receiver_create(
        &(mimosm_multilevel_receiver_config){code, N_RX, noise_var, 1, 9}, NULL);
    mimosm_multilevel_receiver_process(
        receiver, READ_ONLY(received(mapped(book, labels, all), n_tx, all, csi)), csi,
        exact(all * N_RX * n_tx, sizeof(float)), found, ok, BLOCKS);
    check_blocks(sent, found, ok, k);
    mimosm_multilevel_receiver_destroy(receiver);
    mimosm_multilevel_encoder_destroy(encoder);
    mimosm_multilevel_code_destroy(code);
    mimosm_codebook_destroy(book);
}

static void test_iterative(const char *name, mimosm_iterated_detector detector)
{
    now_testing(name);
    mimosm_codebook *book = mimosm_codebook_create(name, NULL);
    const int n_tx = mimosm_codebook_n_tx(book), data = 74;
    const int e = data / mimosm_codebook_slots(book) * mimosm_codebook_bits(book);
    const size_t k = (size_t)e / 2, links = N_RX * (size_t)n_tx,
                 all = BLOCKS * (size_t)(data + n_tx);
    mimosm_ldpc_code *code =
        mimosm_ldpc_code_create(&(mimosm_ldpc_config){.k = e / 2, .e = e, .qm = 1}, NULL);
    mimosm_pilot_grid *grid = mimosm_pilot_grid_preamble(
        n_tx, data, 1, 1, false,
        &(mimosm_preset_options){.pilot_power = 1, .symbol_time = 1, .span = 1}, NULL);
    mimosm_channel_stats *stats = mimosm_channel_stats_create(
        &(mimosm_channel_stats_config){.n_tx = n_tx, .n_rx = N_RX, .doppler = 1e-4, .samp_rate = 1},
        NULL);
    uint8_t *sent = random_bits(BLOCKS * k), *labels = exact(BLOCKS, (size_t)e);
    uint8_t *found = exact(BLOCKS, k), *ok = exact(BLOCKS, 1);
    mimosm_ldpc_encoder *encoder = mimosm_ldpc_encoder_create(code, NULL);
    mimosm_ldpc_encoder_process(encoder, sent, labels, BLOCKS);
    mimosm_complex **tx = antennas((size_t)n_tx, all), *csi = random_entries(all * links);
    mimosm_pilot_insert *insert = mimosm_pilot_insert_create(grid, NULL);
    mimosm_pilot_insert_process(insert, READ_ONLY(mapped(book, labels, BLOCKS * (size_t)data)), tx,
                                BLOCKS);
    for (size_t i = links; i < all * links; i++)
        csi[i] = csi[i - links];
    mimosm_complex **rx = received(tx, (size_t)n_tx, all, csi);
    /* The last frame comes with a useless estimate, so only a new one can decode it. */
    float *variances = exact(all * links, sizeof *variances);
    for (size_t i = all / BLOCKS * (BLOCKS - 1) * links; i < all * links; i++) {
        csi[i] = gaussian();
        variances[i] = 100;
    }
    const mimosm_iterative_config config = {book, code, N_RX,  noise_var, 1,    detector,
                                            4,    9,    false, grid,      stats};
    mimosm_iterative_receiver *receiver = mimosm_iterative_receiver_create(&config, NULL);
    mimosm_iterative_receiver_process(receiver, READ_ONLY(rx), csi, variances, found, ok, BLOCKS);
    check_blocks(sent, found, ok, k);
    mimosm_iterative_receiver_destroy(receiver);
    mimosm_pilot_insert_destroy(insert);
    mimosm_ldpc_encoder_destroy(encoder);
    mimosm_channel_stats_destroy(stats);
    mimosm_pilot_grid_destroy(grid);
    mimosm_ldpc_code_destroy(code);
    mimosm_codebook_destroy(book);
}

void run_tests(void)
{
    test_multilevel("sm-8tx-64qam", 67);
    test_multilevel("alamouti-qpsk", 150);
    test_iterative("esm-4tx8b", MIMOSM_ITERATE_ML);
    test_iterative("alamouti-16qam", MIMOSM_ITERATE_ML);
    test_iterative("smx-3tx-16qam", MIMOSM_ITERATE_ML);
    test_iterative("smx-3tx-8psk", MIMOSM_ITERATE_MMSE_PIC);
}
