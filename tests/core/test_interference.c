/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One stream under a strong interferer, without noise, on arrays of the exact size. */
#include "harness.h"

#include <gnuradio/mimosm/core/demapper.h>
#include <gnuradio/mimosm/core/irc_preprocessor.h>
#include <gnuradio/mimosm/core/rb_receiver.h>

#include <complex.h>
#include <math.h>

enum { FRAMES = 3 };

static const mimosm_preset_options options = {.pilot_power = 1, .symbol_time = 1, .span = 1};

/* Antenna 0 sends the data, which is all ones. */
static mimosm_complex **receive(const mimosm_pilot_grid_values *grid, size_t n_rx, float amplitude,
                                mimosm_complex *csi)
{
    const size_t n_tx = (size_t)grid->config.n_tx;
    mimosm_complex **rx = antennas(n_rx, FRAMES * grid->size),
                   *h = random_entries(n_rx * (n_tx + 1));
    for (size_t i = 0; i < FRAMES * grid->size; i++) {
        const mimosm_complex other = amplitude * gaussian();
        for (size_t link = 0; link < n_rx * n_tx; link++) {
            const size_t r = link / n_tx, a = link % n_tx, element = i % grid->size;
            const mimosm_complex x = grid->config.data_mask[element]
                                         ? !a
                                         : (mimosm_complex)grid->config.pilots[element * n_tx + a];
            csi[i * n_rx * n_tx + link] = h[link];
            rx[r][i] += h[link] * x + (a ? 0 : h[n_rx * n_tx + r] * other);
        }
    }
    return rx;
}

static void check_ones(const mimosm_complex *symbols, size_t count)
{
    for (size_t i = 0; i < count; i++)
        CHECK(cabsf(symbols[i] - 1) < 0.01F);
}

static void test_irc(int n_tx, int n_rx, int outputs, const mimosm_complex_double *words)
{
    mimosm_pilot_grid *grid = mimosm_pilot_grid_comb(n_tx, 331, 5, 1, &options, NULL);
    const mimosm_pilot_grid_values *values = mimosm_pilot_grid_get(grid);
    const size_t size = FRAMES * values->size, data = FRAMES * values->n_data,
                 links = (size_t)n_tx * (size_t)n_rx;
    mimosm_complex *csi = exact(size * links, sizeof *csi),
                   **rx = receive(values, (size_t)n_rx, 10, csi);
    mimosm_complex **reduced = antennas((size_t)outputs, size),
                   **symbols = antennas((size_t)n_tx, data);
    mimosm_complex *reduced_csi = exact(size * (size_t)n_tx * (size_t)outputs, sizeof *csi);
    float *variances[] = {exact(data, sizeof(float)), NULL};
    mimosm_irc_preprocessor *stage = mimosm_irc_preprocessor_create(
        &(mimosm_irc_preprocessor_config){grid, n_rx, outputs, 1e-6, words, 5}, NULL);
    mimosm_irc *irc = mimosm_irc_create(
        &(mimosm_irc_config){
            .grid = grid, .n_rx = outputs, .noise_var = 1e-6, .prefix = 72, .fft_size = 1024},
        NULL);
    mimosm_irc_preprocessor_process(stage, READ_ONLY(rx), csi, reduced, reduced_csi,
                                    exact(FRAMES, sizeof(float)), FRAMES);
    mimosm_irc_process(irc, READ_ONLY(reduced), reduced_csi,
                       &(mimosm_irc_output){.signals = symbols, .variances = variances}, FRAMES);
    check_ones(symbols[0], data);

    mimosm_codebook *book = mimosm_codebook_create("smx-1tx-bpsk", NULL);
    mimosm_demapper *demapper = mimosm_demapper_create(book, &(mimosm_decisions){true, 1, 2}, NULL);
    float *soft = exact(data, sizeof *soft);
    mimosm_demapper_process(demapper, READ_ONLY(symbols), (const float *const *)variances, soft,
                            data);
    CHECK(soft[0] == -2 && soft[data - 1] == -2);
    mimosm_demapper_destroy(demapper);
    mimosm_codebook_destroy(book);
    mimosm_irc_destroy(irc);
    mimosm_irc_preprocessor_destroy(stage);
    mimosm_pilot_grid_destroy(grid);
}

static void test_blocks(mimosm_rb_method method)
{
    mimosm_pilot_grid *grid = mimosm_pilot_grid_lte(2, 7, 0, &options, NULL),
                      *other = mimosm_pilot_grid_lte(1, 7, 1, &options, NULL);
    const mimosm_pilot_grid_values *values = mimosm_pilot_grid_get(grid);
    const size_t data = FRAMES * values->n_data;
    mimosm_complex **rx =
        receive(values, 3, 0, exact(FRAMES * values->size, 6 * sizeof(mimosm_complex)));
    mimosm_complex *symbols = exact(data, sizeof *symbols);
    mimosm_rb_receiver *receiver = mimosm_rb_receiver_create(
        &(mimosm_rb_config){grid, other, 3, method, 1e-3, 1e-9, 12}, NULL);
    mimosm_rb_receiver_process(receiver, READ_ONLY(rx), (mimosm_complex[]){1, 0, 1, 0, 1, 0},
                               symbols, exact(data, sizeof(float)), FRAMES);
    check_ones(symbols, data);
    mimosm_rb_receiver_destroy(receiver);
    mimosm_pilot_grid_destroy(grid);
    mimosm_pilot_grid_destroy(other);
}

void run_tests(void)
{
    mimosm_complex_double *words = exact((size_t)5 * 4 * 2, sizeof *words);
    double distance = 0;
    CHECK(mimosm_pack_subspaces(4, 2, 5, 0, words, &distance, NULL) &&
          fabs(distance - 1.25) < 0.01);
    test_irc(1, 4, 2, words);
    test_irc(1, 16, 16, NULL);
    test_irc(2, 7, 5, NULL);
    test_blocks(MIMOSM_RB_MRC);
    test_blocks(MIMOSM_RB_IRC_DL);
    test_blocks(MIMOSM_RB_LMMSE_C);
    CHECK(!mimosm_irc_create(NULL, NULL) && !mimosm_rb_receiver_create(NULL, NULL));
}
