/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The receivers that work from pilots, on arrays of the exact size and with hardly any noise. */
#include "harness.h"

#include <gnuradio/mimosm/core/beam_selector.h>
#include <gnuradio/mimosm/core/detector.h>
#include <gnuradio/mimosm/core/estimator.h>
#include <gnuradio/mimosm/core/grid_fading.h>
#include <gnuradio/mimosm/core/mapper.h>
#include <gnuradio/mimosm/core/pilot_insert.h>
#include <gnuradio/mimosm/core/reduced_rank.h>
#include <gnuradio/mimosm/core/robust_detector.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { FRAMES = 6, CUT = 2, N_RX = 3 };

typedef struct {
    mimosm_codebook *book;
    mimosm_pilot_grid *grid;
    const mimosm_pilot_grid_values *values;
    mimosm_channel_stats *stats[2]; /* a wrong model, and the true one */
    size_t n_tx, codewords, bits;
    uint8_t *sent;
    mimosm_complex **rx, *csi;
} link;

static link make_link(const char *name, mimosm_pilot_grid *grid)
{
    now_testing(name);
    link l = {.book = mimosm_codebook_create(name, NULL),
              .grid = grid,
              .values = mimosm_pilot_grid_get(grid)};
    l.n_tx = (size_t)mimosm_codebook_n_tx(l.book);
    l.codewords = FRAMES * l.values->n_data / (size_t)mimosm_codebook_slots(l.book);
    l.bits = l.codewords * (size_t)mimosm_codebook_bits(l.book);
    mimosm_channel_stats_config config = {.n_tx = (int)l.n_tx,
                                          .n_rx = N_RX,
                                          .doppler = 200,
                                          .samp_rate = 1,
                                          .profile = {.name = "eva"}};
    l.stats[0] = mimosm_channel_stats_create(&config, NULL);
    config.rx_corr.coefficient = 0.3 * I;
    config.k_factor = 0.5;
    config.doppler = 1;
    config.profile.name = "flat";
    l.stats[1] = mimosm_channel_stats_create(&config, NULL);

    const size_t size = FRAMES * l.values->size;
    mimosm_complex **data = antennas(l.n_tx, FRAMES * l.values->n_data),
                   **tx = antennas(l.n_tx, size);
    l.sent = exact(l.bits, 1);
    l.rx = antennas(N_RX, size);
    l.csi = exact(size * N_RX * l.n_tx, sizeof *l.csi);
    for (size_t i = 0; i < l.bits; i++)
        l.sent[i] = uniform() < 0.5;
    mimosm_mapper *mapper = mimosm_mapper_create(l.book, NULL);
    mimosm_pilot_insert *insert = mimosm_pilot_insert_create(grid, NULL);
    mimosm_grid_fading *fading =
        mimosm_grid_fading_create(&(mimosm_grid_fading_config){grid, l.stats[1], 0, FRAMES}, NULL);
    mimosm_mapper_process(mapper, l.sent, data, l.codewords);
    mimosm_pilot_insert_process(insert, READ_ONLY(data), tx, FRAMES);
    mimosm_grid_fading_process(fading, l.csi, FRAMES);
    for (size_t i = 0; i < size * N_RX * l.n_tx; i++)
        l.rx[i / l.n_tx % N_RX][i / l.n_tx / N_RX] +=
            l.csi[i] * tx[i % l.n_tx][i / l.n_tx / N_RX] + 1e-3F * gaussian();
    mimosm_mapper_destroy(mapper);
    mimosm_pilot_insert_destroy(insert);
    mimosm_grid_fading_destroy(fading);
    return l;
}

static mimosm_estimates new_estimates(const link *l)
{
    const size_t items = FRAMES * l->values->n_data, entries = items * N_RX * l->n_tx;
    return (mimosm_estimates){antennas(N_RX, items), exact(entries, sizeof(mimosm_complex)),
                              exact(entries, sizeof(float))};
}

/* The estimates are near the truth, and good enough for a detector. */
static void check_estimates(const link *l, const mimosm_estimates *out)
{
    const size_t links = N_RX * l->n_tx, n_data = l->values->n_data;
    double worst = 0;
    for (size_t i = 0; i < FRAMES * n_data * links; i++) {
        const size_t element =
            i / links / n_data * l->values->size + l->values->data_elements[i / links % n_data];
        worst = fmax(worst, cabsf(out->csi[i] - l->csi[element * links + i % links]));
    }
    CHECK(worst < 0.05);
    const mimosm_detector_config config = {
        l->book,
        N_RX,
        1,
        1,
        mimosm_codebook_code_symbols(l->book) ? MIMOSM_DETECT_COMBINE : MIMOSM_DETECT_ML,
        MIMOSM_OUTPUT_BITS,
        1,
        INFINITY};
    mimosm_detector *detector = mimosm_detector_create(&config, NULL);
    const mimosm_detector_output output = {.bits = exact(l->bits, 1)};
    mimosm_detector_process(detector, READ_ONLY(out->rx), out->csi, &output, l->codewords);
    CHECK(memcmp(output.bits, l->sent, l->bits) == 0);
    mimosm_detector_destroy(detector);
}

static void test_estimator(const link *l, mimosm_estimator *estimator)
{
    const mimosm_estimates out = new_estimates(l);
    mimosm_estimator_process(estimator, READ_ONLY(l->rx), &out, NULL, FRAMES, 0);
    check_estimates(l, &out);
    mimosm_estimator_destroy(estimator);
}

static void test_robust(const link *l, const mimosm_tracker_config *tracking, mimosm_metric metric)
{
    const bool soft = metric == MIMOSM_METRIC_ROBUST;
    mimosm_robust_detector *detector = mimosm_robust_detector_create(
        &(mimosm_robust_config){l->book, *tracking, metric, soft, 1, INFINITY}, NULL);
    mimosm_tracker *tracker = mimosm_robust_detector_tracker(detector);
    const double complex covariance[] = {2e-6, 1e-6, 0, 1e-6, 2e-6, 0, 0, 0, 4e-6};
    if (!soft)
        CHECK(mimosm_tracker_set_noise(
            tracker, &(mimosm_noise){MIMOSM_NOISE_COLOURED, 0, covariance, N_RX}, NULL));
    CHECK(!mimosm_tracker_set_noise(
        tracker, &(mimosm_noise){MIMOSM_NOISE_COLOURED, 0, covariance, 2}, NULL));
    const size_t item = soft ? sizeof(float) : 1;
    uint8_t *output = exact(l->bits, item);
    const mimosm_frame_reports reports = {exact(FRAMES - CUT, sizeof(float)), NULL};
    mimosm_robust_detector_process(detector, READ_ONLY(l->rx), output, NULL, CUT, FRAMES - CUT);
    CHECK(mimosm_tracker_set_models(tracker, tracking->models, 2, NULL));
    mimosm_robust_detector_process(
        detector, READ_ONLY(from_sample(l->rx, N_RX, CUT * l->values->size)),
        output + l->bits / FRAMES * CUT * item, &reports, FRAMES - CUT, 0);
    size_t wrong = 0;
    for (size_t i = 0; i < l->bits; i++)
        wrong += (soft ? ((float *)output)[i] > 0 : output[i]) != l->sent[i];
    CHECK(wrong == 0 && reports.model[1] == 1 &&
          mimosm_tracker_get(tracker)->counts[1] == FRAMES - CUT);
    mimosm_robust_detector_destroy(detector);
}

static void test_reduced_rank(const link *l)
{
    const mimosm_reduced_rank_config config = {l->grid, N_RX, 3, 2,    (int)l->n_tx, 2,
                                               0,       0,    2, NULL, false};
    mimosm_reduced_rank *estimator = mimosm_reduced_rank_create(&config, NULL);
    const mimosm_estimates out = new_estimates(l);
    float directions[FRAMES / 3];
    mimosm_reduced_rank_process(estimator, READ_ONLY(l->rx), out.rx, out.csi, directions,
                                FRAMES / 3);
    check_estimates(l, &out);
    CHECK(fabsf(directions[1]) <= 0.5F);
    mimosm_reduced_rank_destroy(estimator);
}

static void test_link(const char *name, mimosm_pilot_grid *grid, bool sounds_all)
{
    const link l = make_link(name, grid);
    const mimosm_tracker_config tracking = {grid, (const mimosm_channel_stats *const *)l.stats,
                                            2,    {.kind = MIMOSM_NOISE_UNKNOWN},
                                            12,   4,
                                            1};
    mimosm_tracker_config known = tracking;
    known.noise = (mimosm_noise){.variance = 3e-6};
    test_estimator(&l, mimosm_lmmse_estimator_create(&known, false, NULL));
    test_estimator(
        &l, mimosm_ls_estimator_create(&(mimosm_least_squares_config){.grid = grid, .n_rx = N_RX},
                                       false, NULL));
    test_robust(&l, sounds_all ? &known : &tracking, MIMOSM_METRIC_ROBUST);
    test_robust(&l, &known, MIMOSM_METRIC_MISMATCHED);
    if (sounds_all)
        test_reduced_rank(&l);

    const double complex sent[4] = {1}, other[4] = {-1};
    double probability = 1;
    CHECK(mimosm_pairwise_error_probability(
              &(mimosm_pairwise_config){grid, l.stats[0], known.noise, MIMOSM_METRIC_OPT, 1,
                                        l.values->data_elements, sent, other},
              &probability, NULL) &&
          probability < 0.01);
    mimosm_channel_stats_destroy(l.stats[0]);
    mimosm_channel_stats_destroy(l.stats[1]);
    mimosm_codebook_destroy(l.book);
    mimosm_pilot_grid_destroy(grid);
}

/* A channel that is the adjoint of a word is matched best by that word. */
static void test_beams(void)
{
    now_testing("beams");
    mimosm_beam_selector *selector =
        mimosm_beam_selector_create(&(mimosm_beam_config){5, 21, 2, 2, NULL}, NULL);
    mimosm_complex *word = exact(10, sizeof *word), *csi = exact(10, sizeof *csi);
    mimosm_beam_precoder(selector, 19, word);
    for (size_t i = 0; i < 10; i++)
        csi[i] = conjf(word[i % 5 * 2 + i / 5]);
    CHECK(mimosm_beam_for_channel(selector, csi) == 19);
    CHECK(mimosm_beam_for_direction(selector, -0.2F) == 19 &&
          mimosm_beam_for_direction(selector, NAN) == -1);
    mimosm_beam_selector_destroy(selector);
}

void run_tests(void)
{
    mimosm_preset_options options = {1, 15e3, 7e-5, 1, MIMOSM_FREQUENCY_FIRST, true};
    test_link("esm-2tx4b", mimosm_pilot_grid_lte(2, 5, 1, &options, NULL), false);
    test_link("ostbc-4tx-r12-bpsk", mimosm_pilot_grid_lte(4, 3, 0, &options, NULL), false);
    test_link("ostbc-3tx-r34-qpsk", mimosm_pilot_grid_preamble(3, 4, 19, 1, true, &options, NULL),
              true);
    test_link("smx-3tx-bpsk", mimosm_pilot_grid_wifi(3, 3, &options, NULL), false);
    options.span = 5;
    test_link("alamouti-8psk", mimosm_pilot_grid_psam(2, 6, &options, NULL), false);
    test_beams();
    CHECK(!mimosm_lmmse_estimator_create(NULL, false, NULL) &&
          !mimosm_robust_detector_create(NULL, NULL));
}
