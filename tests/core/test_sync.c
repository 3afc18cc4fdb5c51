/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The modem's objects on arrays of exactly the right size. */
#include "harness.h"

#include <gnuradio/mimosm/core/burst_cutter.h>
#include <gnuradio/mimosm/core/burst_detector.h>
#include <gnuradio/mimosm/core/burst_shaping.h>
#include <gnuradio/mimosm/core/impairments.h>
#include <gnuradio/mimosm/core/mapper.h>
#include <gnuradio/mimosm/core/noise_estimator.h>
#include <gnuradio/mimosm/core/ofdm.h>
#include <gnuradio/mimosm/core/packet_bits.h>
#include <gnuradio/mimosm/core/phase_tracker.h>
#include <gnuradio/mimosm/core/pilot_insert.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { N = 3, BURSTS = 9, PADDING = 100 };

/* Symbols to samples, or back. */
static mimosm_complex **convert(const mimosm_burst_format *format, mimosm_complex **in,
                                bool sending)
{
    const mimosm_burst_format_values *values = mimosm_burst_format_get(format);
    const mimosm_pilot_grid_values *grid = mimosm_pilot_grid_get(values->grid);
    mimosm_complex **out = antennas(N, BURSTS * (sending ? values->length : grid->size));
    if (values->fft_size) {
        const mimosm_ofdm_config config = {sending ? MIMOSM_OFDM_MODULATE : MIMOSM_OFDM_DEMODULATE,
                                           N,
                                           values->fft_size,
                                           values->prefixes,
                                           (size_t)grid->config.symbols,
                                           grid->config.subcarriers,
                                           (size_t)grid->config.n_subcarriers,
                                           0};
        mimosm_ofdm *ofdm = mimosm_ofdm_create(&config, NULL);
        mimosm_ofdm_process(ofdm, READ_ONLY(in), out, BURSTS);
        mimosm_ofdm_destroy(ofdm);
        return out;
    }
    mimosm_pulse_filter *filter = mimosm_pulse_filter_create(format, N, NULL);
    if (sending)
        mimosm_pulse_filter_shape(filter, READ_ONLY(in), out, BURSTS);
    else
        mimosm_pulse_filter_sample(filter, READ_ONLY(in), out, NULL, BURSTS);
    mimosm_pulse_filter_destroy(filter);
    return out;
}

/* Through the impairments and the detector, in awkward pieces. */
static mimosm_complex **over_the_air(const mimosm_burst_format *format, mimosm_complex **bursts)
{
    const size_t length = mimosm_burst_format_get(format)->length,
                 total = BURSTS * (length + PADDING + PADDING / 4);
    const double offsets[N] = {-0.021, -0.021, -0.021}, skews[N] = {0, 0.6, 1.1};
    mimosm_complex **tx = antennas(N, total), **rx = antennas(N, 777),
                   **found = antennas(N, BURSTS * length);
    mimosm_burst_shaper *shaper = mimosm_burst_shaper_create(
        &(mimosm_burst_shaper_config){N, (int)length, 12, PADDING}, NULL);
    mimosm_impairments *radio =
        mimosm_impairments_create(&(mimosm_impairments_config){.antennas = N,
                                                               .frequency_offsets = offsets,
                                                               .clock_ppm = -40,
                                                               .skews = skews,
                                                               .phase_noise = 1e-4},
                                  NULL);
    mimosm_burst_detector *detector =
        mimosm_burst_detector_create(&(mimosm_burst_detector_config){format, N, 0.3, 0.04}, NULL);
    mimosm_burst_shaper_process(shaper, READ_ONLY(bursts), tx, BURSTS);
    size_t count = 0;
    for (size_t sent = 0, made = 1; sent < total || made;) {
        sent += mimosm_impairments_push(radio, READ_ONLY(tx), sent, total - sent);
        made = mimosm_impairments_pull(radio, rx, 0, 777);
        if (!made && sent == total)
            mimosm_burst_detector_finish(detector);
        size_t taken = 0;
        do {
            taken += mimosm_burst_detector_push(detector, READ_ONLY(rx), taken, made - taken);
            for (mimosm_burst burst;
                 mimosm_burst_detector_pull(detector, found, count * length, &burst); count++)
                CHECK(fabs(burst.frequency_offset + 0.021) < 1e-4);
        } while (taken < made);
    }
    CHECK(count == BURSTS);
    mimosm_burst_detector_destroy(detector);
    mimosm_impairments_destroy(radio);
    mimosm_burst_shaper_destroy(shaper);
    return found;
}

static void test_link(const char *name, mimosm_burst_format *format, mimosm_phase_model phase)
{
    now_testing(name);
    const mimosm_pilot_grid *grid = mimosm_burst_format_get(format)->grid;
    const size_t size = BURSTS * mimosm_pilot_grid_get(grid)->size,
                 uses = BURSTS * mimosm_pilot_grid_get(grid)->n_data;
    uint8_t *bits = random_bits(2 * uses);
    mimosm_complex **data = antennas(N, uses), **framed = antennas(N, size),
                   **tracked = antennas(N, size);
    mimosm_complex *csi = exact(size * N * N, sizeof *csi),
                   *scaled = exact(uses * N * N, sizeof *csi);
    float *soft = exact(2 * uses, sizeof *soft), *gains = exact(uses, sizeof *gains),
          *snrs = exact(BURSTS, sizeof *snrs);
    mimosm_pilot_insert *insert = mimosm_pilot_insert_create(grid, NULL);
    mimosm_phase_tracker *tracker =
        mimosm_phase_tracker_create(&(mimosm_phase_tracker_config){format, N, phase, true}, NULL);
    mimosm_noise_estimator *noise = mimosm_noise_estimator_create(grid, N, false, NULL);
    mimosm_header_map(bits, N, uses, data, 0);
    mimosm_pilot_insert_process(insert, READ_ONLY(data), framed, BURSTS);
    mimosm_complex **received =
        convert(format, over_the_air(format, convert(format, framed, true)), false);
    mimosm_phase_tracker_process(tracker, READ_ONLY(received),
                                 &(mimosm_tracked){tracked, csi, NULL, NULL}, BURSTS);
    mimosm_noise_estimator_process(noise, READ_ONLY(tracked), csi,
                                   &(mimosm_scaled){data, scaled, snrs, NULL}, BURSTS);
    mimosm_header_demap(READ_ONLY(data), scaled, N, N, 0, uses, soft, gains);
    CHECK(mimosm_header_evm(soft, gains, bits, uses) < -25 && snrs[BURSTS - 1] > 25);

    mimosm_codebook *book = mimosm_codebook_create("smx-3tx-qpsk", NULL);
    mimosm_evm_meter *meter = mimosm_evm_meter_create(book, N, (int)(uses / BURSTS), NULL);
    float *evms = exact(N, sizeof *evms);
    mimosm_evm_meter_process(meter, READ_ONLY(data), scaled, soft, evms, 1);
    CHECK(evms[N - 1] > -10); /* those are not its bits */
    mimosm_evm_meter_destroy(meter);
    mimosm_codebook_destroy(book);
    mimosm_noise_estimator_destroy(noise);
    mimosm_phase_tracker_destroy(tracker);
    mimosm_pilot_insert_destroy(insert);
    mimosm_burst_format_destroy(format);
}

static void test_bit_plan(void)
{
    now_testing("bit plan");
    enum { CODED = 101, SENT = 203 };
    mimosm_bit_plan *plan =
        mimosm_bit_plan_create(&(mimosm_bit_plan_config){CODED, SENT, "1110"}, NULL);
    uint8_t *coded = random_bits(CODED), *sent = exact(SENT, 1), *back = exact(CODED, 1);
    float *soft = exact(SENT, sizeof *soft);
    mimosm_bit_plan_spread(plan, coded, 255, sent);
    for (size_t i = 0; i < SENT; i++)
        soft[i] = (sent[i] ? 1.0F : -1.0F) * (i % 50 ? 3 : INFINITY);
    soft[7] = NAN;
    mimosm_bit_plan_gather(plan, soft, 255, back);
    for (size_t i = 0; i < CODED; i++)
        CHECK(i % 4 == 3 ? back[i] == 128 : back[i] >> 7 == coded[i]);
    mimosm_bit_plan_destroy(plan);
}

/* A burst between two pauses, with DC and an offset, and at once a stronger signal. */
static void test_cutter(mimosm_burst_format *format, size_t data_symbols)
{
    now_testing("cutter");
    enum { FIRST = 333, PAUSE = 71, OTHER = 400 };
    const mimosm_burst_format_values *values = mimosm_burst_format_get(format);
    const mimosm_pilot_grid_values *grid = mimosm_pilot_grid_get(values->grid);
    const size_t length = values->length + PAUSE + OTHER;
    const mimosm_burst burst = {FIRST, FIRST, 0.013, 4, 1};
    mimosm_complex **data = antennas(N, BURSTS * grid->n_data),
                   **framed = antennas(N, BURSTS * grid->size), **rx = antennas(N, FIRST + length),
                   **cut = antennas(N, length);
    for (size_t a = 0; a < N; a++)
        for (size_t i = 0; i < grid->n_data; i++)
            data[a][i] = cexpf(I * (float)(2 * M_PI * uniform())) / sqrtf(N);
    mimosm_pilot_insert *insert = mimosm_pilot_insert_create(values->grid, NULL);
    mimosm_pilot_insert_process(insert, READ_ONLY(data), framed, BURSTS);
    mimosm_complex **tx = convert(format, framed, true);
    for (size_t a = 0; a < N; a++) {
        for (size_t i = 0; i < values->length; i++)
            rx[a][FIRST + i] =
                2 * tx[a][i] * (mimosm_complex)cexp(2 * M_PI * I * 0.013 * (double)i);
        for (size_t i = 0; i < FIRST + length; i++)
            rx[a][i] += 5 * I * (float)a + (i < FIRST + length - OTHER ? 0.01F : 9) * gaussian();
    }
    mimosm_burst_cutter *cutter = mimosm_burst_cutter_create(format, N, NULL);
    CHECK(!mimosm_burst_cutter_cut(cutter, READ_ONLY(rx), FIRST + length, &burst, cut, length + 1,
                                   NULL));
    CHECK(
        mimosm_burst_cutter_cut(cutter, READ_ONLY(rx), FIRST + length, &burst, cut, length, NULL));
    float worst = 0;
    for (size_t a = 0; a < N; a++)
        for (size_t i = 0; i < values->length; i++)
            worst = fmaxf(worst, cabsf(cut[a][i] - tx[a][i]));
    CHECK(worst < 0.025); /* five deviations of the noise */
    CHECK(mimosm_burst_cutter_symbols(cutter, READ_ONLY(cut), length, &burst) == data_symbols);
    CHECK(mimosm_burst_cutter_symbols(cutter, READ_ONLY(cut), 9, &burst) == 1);
    mimosm_burst_cutter_destroy(cutter);
    mimosm_pilot_insert_destroy(insert);
    mimosm_burst_format_destroy(format);
}

void run_tests(void)
{
    int bins[37];
    for (int k = 0; k < 37; k++)
        bins[k] = k - 18;
    const int pilots[] = {-15, -4, 5, 14, 17};
    mimosm_ofdm_burst ofdm = {N, 50, 11, 0, 5, bins, 37, pilots, 5, NULL, NULL, 23, 3, false};
    test_link("ofdm", mimosm_burst_format_ofdm(&ofdm, NULL), MIMOSM_PHASE_COMMON);
    ofdm.in_turn = true;
    test_link("in turn", mimosm_burst_format_ofdm(&ofdm, NULL), MIMOSM_PHASE_INDEPENDENT);
    test_link("one carrier",
              mimosm_burst_format_single_carrier(
                  &(mimosm_carrier_burst){N, 5, 0.5, 17, 33, 7, 31, 12, 2, NULL}, NULL),
              MIMOSM_PHASE_COMMON);
    test_cutter(mimosm_burst_format_ofdm(&ofdm, NULL), (size_t)ofdm.data_symbols);
    test_bit_plan();
}
