/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include <gnuradio/mimosm/core/ofdm.h>
#include <gnuradio/mimosm/core/pilot_insert.h>

#include <complex.h>
#include <math.h>

/* Frames of a comb through OFDM and back, with the samples checked against a plain DFT. */
static void test_round_trip(int width, int fft_size, double delay)
{
    enum { FRAMES = 3, SYMBOLS = 2 };
    const mimosm_preset_options options = {1, 0, 1, 1, MIMOSM_TIME_FIRST, true};
    mimosm_pilot_grid *grid = mimosm_pilot_grid_comb(2, width, 3, SYMBOLS, &options, NULL);
    const mimosm_pilot_grid_values *values = mimosm_pilot_grid_get(grid);
    const int prefixes[SYMBOLS] = {3, 2}, *bins = values->config.subcarriers;
    mimosm_ofdm_config config = {MIMOSM_OFDM_MODULATE, 2, fft_size, prefixes, SYMBOLS, bins,
                                 (size_t)width,        0};
    mimosm_ofdm *modulator = mimosm_ofdm_create(&config, NULL);
    config.direction = MIMOSM_OFDM_DEMODULATE;
    config.delay = delay;
    mimosm_ofdm *demodulator = mimosm_ofdm_create(&config, NULL);
    mimosm_pilot_insert *insert = mimosm_pilot_insert_create(grid, NULL);
    CHECK(mimosm_ofdm_elements(modulator) == values->size);

    mimosm_complex **data = antennas(2, FRAMES * values->n_data);
    mimosm_complex **sent = antennas(2, FRAMES * values->size),
                   **back = antennas(2, FRAMES * values->size);
    mimosm_complex **samples = antennas(2, FRAMES * mimosm_ofdm_samples(modulator));
    for (size_t i = 0; i < values->n_data * 2 * FRAMES; i++)
        data[i % 2][i / 2] = gaussian();
    mimosm_pilot_insert_process(insert, READ_ONLY(data), sent, FRAMES);
    mimosm_ofdm_process(modulator, READ_ONLY(sent), samples, FRAMES);
    mimosm_ofdm_process(demodulator, READ_ONLY(samples), back, FRAMES);

    for (size_t i = 0; i < FRAMES * values->n_data; i++)
        CHECK(sent[1][i / values->n_data * values->size +
                      values->data_elements[i % values->n_data]] == data[1][i]);
    for (int n = -prefixes[0]; n < fft_size; n++) {
        double complex sum = 0;
        for (int k = 0; k < width; k++)
            sum += sent[1][k] * cexp(2 * M_PI * I * bins[k] * n / fft_size);
        CHECK(cabs(samples[1][n + prefixes[0]] - sum / sqrt(fft_size)) < 1e-5);
    }
    for (size_t i = 0; i < FRAMES * values->size; i++)
        CHECK(cabs(back[0][i] -
                   sent[0][i] * cexp(2 * M_PI * I * bins[i % width] * delay / fft_size)) < 1e-5);
    mimosm_pilot_insert_destroy(insert);
    mimosm_ofdm_destroy(modulator);
    mimosm_ofdm_destroy(demodulator);
    mimosm_pilot_grid_destroy(grid);
}

void run_tests(void)
{
    for (int width = 3; width < 40; width += 5) {
        test_round_trip(width, 64, 0);
        test_round_trip(width, 43, 1.5);
    }
    mimosm_error error;
    CHECK(!mimosm_pilot_grid_create(NULL, &error) && !mimosm_ofdm_create(NULL, &error));
    CHECK(!mimosm_pilot_grid_lte(2, 1, 0, NULL, &error) &&
          !mimosm_pilot_insert_create(NULL, &error));
}
