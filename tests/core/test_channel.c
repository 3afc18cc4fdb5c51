/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/cdl.h>
#include <gnuradio/mimosm/core/grid_fading.h>
#include <gnuradio/mimosm/core/kronecker_channel.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { SAMPLES = 1203 };

typedef struct {
    mimosm_complex **rx, *csi;
} outputs;

/* Runs in pieces of up to `most` samples. */
static outputs run_channel(mimosm_kronecker_channel *channel, const mimosm_fading_config *config,
                           mimosm_complex **tx, size_t most)
{
    const mimosm_channel_stats_values *values = mimosm_channel_stats_get(config->stats);
    const size_t n_tx = (size_t)values->n_tx, n_rx = (size_t)values->n_rx,
                 hold = (size_t)config->hold;
    const size_t per_hold = mimosm_fading_matrices(config) * n_tx * n_rx;
    const outputs out = {antennas(n_rx, SAMPLES),
                         exact(holds_before(SAMPLES, hold) * per_hold, sizeof *out.csi)};
    mimosm_kronecker_channel_reset(channel);
    for (size_t done = 0, step; done < SAMPLES; done += step) {
        step = most < SAMPLES ? (size_t)fmin((double)most * uniform(), (double)(SAMPLES - done))
                              : SAMPLES;
        mimosm_kronecker_channel_process(channel, READ_ONLY(from_sample(tx, n_tx, done)),
                                         from_sample(out.rx, n_rx, done),
                                         out.csi + holds_before(done, hold) * per_hold, step);
    }
    return out;
}

static bool same(const mimosm_complex *a, const mimosm_complex *b, size_t count, float tolerance)
{
    for (size_t i = 0; i < count; i++)
        if (!(cabsf(a[i] - b[i]) <= tolerance))
            return false;
    return true;
}

/* apply_channel is y = Hx by a plain loop, and with noise it is the rest of the whole channel. */
static void halves_make_the_whole(const mimosm_channel_stats_values *shape, size_t hold,
                                  mimosm_complex **tx, outputs whole)
{
    const size_t n_tx = (size_t)shape->n_tx, n_rx = (size_t)shape->n_rx, cut = 38;
    const mimosm_apply_channel_config config = {shape->n_tx, shape->n_rx, 0, (int64_t)hold, 9};
    mimosm_apply_channel *channel = mimosm_apply_channel_create(&config, NULL);
    mimosm_complex **rx = antennas(n_rx, SAMPLES);
    mimosm_apply_channel_process(channel, READ_ONLY(tx), whole.csi, rx, SAMPLES);
    for (size_t i = 0; i < SAMPLES * n_rx; i++) {
        const size_t r = i % n_rx, time = i / n_rx, item = holds_before(time + 1, hold) - 1;
        double complex sum = 0;
        for (size_t t = 0; t < n_tx; t++)
            sum += whole.csi[(item * n_rx + r) * n_tx + t] * tx[t][time];
        CHECK(cabs(rx[r][time] - sum) < 2e-5);
    }
    mimosm_apply_channel_reset(channel);
    CHECK(mimosm_apply_channel_set_noise_var(channel, 0.1, NULL));
    mimosm_apply_channel_process(channel, READ_ONLY(tx), whole.csi, rx, cut);
    mimosm_apply_channel_process(channel, READ_ONLY(from_sample(tx, n_tx, cut)),
                                 whole.csi + holds_before(cut, hold) * n_rx * n_tx,
                                 from_sample(rx, n_rx, cut), SAMPLES - cut);
    for (size_t r = 0; r < n_rx; r++)
        CHECK(same(rx[r], whole.rx[r], SAMPLES, 2e-5F));
    mimosm_apply_channel_destroy(channel);
}

static void channel_is_consistent(const mimosm_channel_stats *stats, size_t hold, int fft_size)
{
    const mimosm_channel_stats_values *shape = mimosm_channel_stats_get(stats);
    const mimosm_kronecker_channel_config config = {{stats, (int64_t)hold, 9, fft_size, NULL, 0},
                                                    0.1};
    const size_t n_tx = (size_t)shape->n_tx, n_rx = (size_t)shape->n_rx,
                 holds = holds_before(SAMPLES, hold);
    const size_t entries = holds * mimosm_fading_matrices(&config.fading) * n_tx * n_rx;
    mimosm_complex **tx = antennas(n_tx, SAMPLES);
    for (size_t i = 0; i < n_tx * SAMPLES; i++)
        tx[i % n_tx][i / n_tx] = gaussian();

    mimosm_kronecker_channel *channel = mimosm_kronecker_channel_create(&config, NULL);
    const outputs whole = run_channel(channel, &config.fading, tx, SAMPLES);
    const outputs pieces = run_channel(channel, &config.fading, tx, 40);
    CHECK(same(whole.csi, pieces.csi, entries, 0));
    for (size_t r = 0; r < n_rx; r++)
        CHECK(same(whole.rx[r], pieces.rx[r], SAMPLES, 0));

    mimosm_fading_source *source = mimosm_fading_source_create(&config.fading, NULL);
    mimosm_complex *csi = exact(entries, sizeof *csi);
    mimosm_fading_source_process(source, csi, holds);
    CHECK(same(csi, whole.csi, entries, 0));
    if (shape->n_paths == 1 && !fft_size)
        halves_make_the_whole(shape, hold, tx, whole);

    mimosm_fading_source_destroy(source);
    mimosm_kronecker_channel_destroy(channel);
}

static void consistent_at_every_hold(const mimosm_channel_stats *stats)
{
    static const size_t holds[] = {1, 0, 3, 16, 100};
    for (size_t h = 0; h < sizeof holds / sizeof *holds; h++)
        channel_is_consistent(stats, holds[h], 0);
    channel_is_consistent(stats, 45, 37);
}

/* The fader draws a realisation in each lane or interpolates one, and the grid draws a cluster in
 * each lane and sums its rays. All give the same channel. */
static void grid_has_the_faders_rays(const mimosm_channel_stats *stats)
{
    enum { SYMBOLS = 21, FRAMES = 3, HOLD = 7 };
    const mimosm_channel_stats_values *shape = mimosm_channel_stats_get(stats);
    const size_t links = (size_t)shape->n_tx * (size_t)shape->n_rx;
    uint8_t *mask = exact(SYMBOLS, 1);
    memset(mask + 1, 1, SYMBOLS - 1);
    double complex *pilots = exact(SYMBOLS * (size_t)shape->n_tx, sizeof *pilots);
    pilots[0] = 1;
    mimosm_pilot_grid *grid =
        mimosm_pilot_grid_create(&(mimosm_pilot_grid_config){.symbols = SYMBOLS,
                                                             .n_subcarriers = 1,
                                                             .n_tx = shape->n_tx,
                                                             .pilots = pilots,
                                                             .data_mask = mask,
                                                             .symbol_time = HOLD / shape->samp_rate,
                                                             .span = 1},
                                 NULL);
    mimosm_grid_fading *fading =
        mimosm_grid_fading_create(&(mimosm_grid_fading_config){grid, stats, 9, 1}, NULL);
    mimosm_fading_source *source = mimosm_fading_source_create(
        &(mimosm_fading_config){.stats = stats, .hold = HOLD, .seed = 9}, NULL);
    mimosm_complex *on_grid = exact(links * SYMBOLS * FRAMES, sizeof *on_grid),
                   *in_time = exact(links * SYMBOLS, sizeof *in_time);
    mimosm_grid_fading_process(fading, on_grid, FRAMES);
    mimosm_fading_source_process(source, in_time, SYMBOLS);
    const float tolerance = shape->n_paths > 1 ? 4e-3F : 1e-4F; /* the delay filters' error */
    if (shape->doppler > 0)
        CHECK(same(on_grid, in_time, links * SYMBOLS, tolerance));
    for (size_t draw = 0; shape->doppler == 0 && draw < FRAMES; draw++)
        CHECK(same(on_grid + draw * SYMBOLS * links, in_time + draw * links, links, tolerance));
    mimosm_fading_source_destroy(source);
    mimosm_grid_fading_destroy(fading);
    mimosm_pilot_grid_destroy(grid);
}

static void cdl_channels_are_consistent(void)
{
    const mimosm_panel single = {1, 1, 1, {0}, MIMOSM_PATTERN_ISOTROPIC, {180}, {0.5, 0.5}},
                       crossed = {1, 3, 2, {45, -45}, MIMOSM_PATTERN_SECTOR, {10, 20, 30}, {1, 2}},
                       largest = {8, 4, 2, {0, 90}, MIMOSM_PATTERN_SECTOR, {0}, {0.8, 0.5}};
    const mimosm_cdl_config cases[] = {
        {"CDL-C", crossed, single, 1e-7, .doppler = 3e4, .azimuth = 30, .samp_rate = 3e7},
        {"d", single, crossed, 0, .doppler = 0.01, .uplink = true, .samp_rate = 1, .k_factor = 2},
        {"e", single, single, 1e-7, .samp_rate = 1e7,
         .angles[MIMOSM_ZOD] = &(mimosm_angle_spread){5, 40}},
        {"a", largest, single, 0, .samp_rate = 1, .keep_gain = true},
    };
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        now_testing(cases[c].profile);
        mimosm_cdl *cdl = mimosm_cdl_create(&cases[c], NULL);
        const mimosm_channel_stats *rays = mimosm_cdl_get(cdl)->rays;
        channel_is_consistent(rays, cases[c].doppler > 0 ? 1 : 13, 0);
        channel_is_consistent(rays, 45, 5);
        grid_has_the_faders_rays(rays);
        mimosm_cdl_destroy(cdl);
    }
    mimosm_error error = {0};
    CHECK(!mimosm_cdl_create(&(mimosm_cdl_config){"b", single, .samp_rate = 1}, &error));
    CHECK(strstr(error.message, "rows") != NULL);
    CHECK(!mimosm_cdl_create(&(mimosm_cdl_config){"b", single, single, .doppler = 1}, &error));
    CHECK(strstr(error.message, "samp_rate") != NULL);
}

static void wrong_parameters_are_named(void)
{
    static const double complex indefinite[] = {1, 2, 2, 1};
    const struct {
        const char *word;
        mimosm_channel_stats_config config;
    } cases[] = {
        {"n_tx", {.n_rx = 1, .samp_rate = 1}},
        {"samp_rate", {.n_tx = 1, .n_rx = 1}},
        {"k_factor", {.n_tx = 1, .n_rx = 1, .samp_rate = 1, .k_factor = NAN}},
        {"profile", {.n_tx = 1, .n_rx = 1, .samp_rate = 1, .profile.name = "tdl-"}},
        {"delays", {.n_tx = 1, .n_rx = 1, .samp_rate = 1, .profile.n_paths = 2}},
        {"semi-definite",
         {.n_tx = 1,
          .n_rx = 2,
          .samp_rate = 1,
          .rx_corr = {.kind = MIMOSM_CORRELATION_MATRIX, .matrix = indefinite, .order = 2}}},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        now_testing(cases[i].word);
        mimosm_error error = {0};
        CHECK(!mimosm_channel_stats_create(&cases[i].config, &error));
        CHECK(strstr(error.message, cases[i].word) != NULL);
    }
}

void run_tests(void)
{
    const mimosm_correlation half = {.coefficient = 0.5 * I};
    const mimosm_correlation array = {.kind = MIMOSM_CORRELATION_ARRAY,
                                      .array = {0.5, 20, 10, NULL}};
    const struct {
        const char *name;
        mimosm_channel_stats_config config;
    } cases[] = {
        {"1x1", {.n_tx = 1, .n_rx = 1, .samp_rate = 1}},
        {"2x2 slow", {.n_tx = 2, .n_rx = 2, .samp_rate = 1, .doppler = 1e-3, .tx_corr = half}},
        {"3x5 Rice",
         {.n_tx = 3, .n_rx = 5, .samp_rate = 1, .k_factor = 2, .tx_corr = half, .rx_corr = array}},
        {"1x2 fast", {.n_tx = 1, .n_rx = 2, .samp_rate = 1, .doppler = 0.07, .rx_corr = half}},
        {"EVA",
         {.n_tx = 2, .n_rx = 3, .samp_rate = 30.72e6, .doppler = 3e4, .profile.name = "EVA"}},
        {"TDL-D",
         {.n_tx = 1, .n_rx = 1, .samp_rate = 20e6, .doppler = 1e3, .profile.name = "tdl-d"}},
    };
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        now_testing(cases[c].name);
        mimosm_channel_stats *stats = mimosm_channel_stats_create(&cases[c].config, NULL);
        consistent_at_every_hold(stats);
        mimosm_channel_stats_destroy(stats);
    }
    cdl_channels_are_consistent();
    wrong_parameters_are_named();
}
