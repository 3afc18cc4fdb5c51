/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The precoders over a clean channel, on arrays of the exact size. */
#include "harness.h"

#include <gnuradio/mimosm/core/feedback.h>
#include <gnuradio/mimosm/core/frequency_shift.h>
#include <gnuradio/mimosm/core/linear_precoding.h>
#include <gnuradio/mimosm/core/mode_switch.h>
#include <gnuradio/mimosm/core/thp_downlink.h>
#include <gnuradio/mimosm/core/thp_isi.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { USES = 74 };

static const mimosm_decisions hard = {false, 1, INFINITY};

static mimosm_complex **fade(mimosm_complex *const *tx, size_t n_tx, size_t n_rx,
                             const mimosm_complex *csi, size_t hold)
{
    mimosm_complex **rx = antennas(n_rx, USES);
    for (size_t i = 0; i < USES; i++)
        for (size_t link = 0; link < n_rx * n_tx; link++)
            rx[link / n_tx][i] += csi[i / hold * n_rx * n_tx + link] * tx[link % n_tx][i];
    return rx;
}

static void test_thp(int n_tx, int n_rx, const char *modulation, size_t hold,
                     mimosm_ordering ordering)
{
    now_testing(modulation);
    const mimosm_thp_config link = {n_tx, n_rx, modulation, (int64_t)hold, ordering, false, 1, 9};
    mimosm_thp_precoder *precoder = mimosm_thp_precoder_create(&link, NULL);
    mimosm_thp_receiver *receiver = mimosm_thp_receiver_create(
        &(mimosm_thp_receiver_config){link, hard, false, true, link.hold}, NULL);
    const size_t count = USES * (size_t)mimosm_thp_precoder_bits(precoder);
    uint8_t *bits = random_bits(count), *decided = exact(count, 1);
    mimosm_complex *csi = random_entries(holds_before(USES, hold) * (size_t)(n_tx * n_rx)),
                   **tx = antennas((size_t)n_tx, USES);
    mimosm_thp_precoder_process(precoder, bits, csi, tx, USES);
    mimosm_thp_receiver_process(receiver,
                                READ_ONLY(fade(tx, (size_t)n_tx, (size_t)n_rx, csi, hold)), csi,
                                csi, decided, USES);
    CHECK(memcmp(bits, decided, count) == 0);
    mimosm_thp_precoder_destroy(precoder);
    mimosm_thp_receiver_destroy(receiver);
}

static void test_downlink(void)
{
    const mimosm_downlink_frame frame = {3, "32qam", 31, 2, 1};
    const size_t count = (size_t)2 * 31 * 5;
    mimosm_thp_downlink *precoder =
        mimosm_thp_downlink_create(&frame, 5, MIMOSM_ORDER_VBLAST, NULL);
    mimosm_thp_user *user =
        mimosm_thp_user_create(&(mimosm_thp_user_config){frame, 2, 1, 0, hard}, NULL);
    const uint8_t *bits[] = {random_bits(count), random_bits(count), random_bits(count)};
    uint8_t *decided = exact(count, 1);
    mimosm_complex *csi = random_entries(30), **tx = antennas(5, USES);
    mimosm_thp_downlink_process(precoder, bits, csi, tx, 2);
    mimosm_thp_user_process(user, fade(tx, 5, 3, csi, USES / 2)[2], decided, 2);
    CHECK(memcmp(bits[2], decided, count) == 0);
    mimosm_thp_downlink_destroy(precoder);
    mimosm_thp_user_destroy(user);
}

static void test_isi(void)
{
    const mimosm_complex_double taps[] = {1, 0, 2 * I};
    const size_t count = (size_t)3 * USES;
    mimosm_thp_isi *link =
        mimosm_thp_isi_create(&(mimosm_thp_isi_config){taps, 3, "8qam", 1, hard}, NULL);
    uint8_t *bits = random_bits(count), *decided = exact(count, 1);
    mimosm_complex *signal = exact(USES, sizeof *signal);
    mimosm_thp_isi_encode(link, bits, signal, USES);
    for (size_t i = USES - 1; i >= 2; i--)
        signal[i] += 2 * I * signal[i - 2];
    mimosm_thp_isi_decode(link, signal, decided, USES);
    CHECK(memcmp(bits, decided, count) == 0);
    mimosm_thp_isi_destroy(link);
}

static void test_switch(void)
{
    mimosm_channel_stats *stats = mimosm_channel_stats_create(
        &(mimosm_channel_stats_config){.n_tx = 2, .n_rx = 3, .samp_rate = 1}, NULL);
    const mimosm_mode_switch_config config = {stats, 0.1, false, 2, 2, hard};
    const size_t count = (size_t)4 * USES;
    mimosm_mode_switch *link = mimosm_mode_switch_create(&config, NULL);
    uint8_t *bits = random_bits(count), *decided = exact(count, 1);
    mimosm_complex *csi = random_entries((size_t)3 * USES), **tx = antennas(2, USES);
    mimosm_mode_switch_encode(link, bits, csi, tx, exact(USES / 2, sizeof(float)), USES / 2);
    mimosm_mode_switch_reset(link);
    mimosm_mode_switch_detect(link, READ_ONLY(fade(tx, 2, 3, csi, 2)), csi, csi, decided, USES / 2);
    CHECK(memcmp(bits, decided, count) == 0);
    mimosm_mode_switch_destroy(link);
    mimosm_channel_stats_destroy(stats);
}

/* Zero forcing and the SVD both leave the columns of H·W orthogonal. */
static void test_design(mimosm_precoding_method method)
{
    mimosm_precoder_design *design =
        mimosm_linear_design_create(&(mimosm_linear_precoding_config){method, 5, 2, 0, 1}, NULL);
    mimosm_effective_channel *product = mimosm_effective_channel_create(5, 2, 2, NULL);
    mimosm_complex *csi = random_entries((size_t)10 * USES), *w = exact(USES, 10 * sizeof *w),
                   *g = exact(USES, 4 * sizeof *g);
    mimosm_precoder_design_process(design, csi, w, USES);
    mimosm_effective_channel_process(product, csi, w, g, USES);
    for (size_t i = 0; i < USES; i++, g += 4)
        CHECK(cabsf(conjf(g[0]) * g[1] + conjf(g[2]) * g[3]) < 1e-4F && cabsf(g[0]) > 0);
    mimosm_precoder_design_destroy(design);
    mimosm_effective_channel_destroy(product);
}

static void test_feedback(void)
{
    mimosm_precoder_codebook *words = mimosm_precoder_codebook_create(
        &(mimosm_precoder_codebook_config){.n_tx = 4, .streams = 3, .size = 9}, NULL);
    mimosm_feedback *feedback = mimosm_feedback_create(
        &(mimosm_feedback_config){4, 3, 2, 3, 0, 6, words, MIMOSM_SELECT_MSV, 0.1, 3, true}, NULL);
    for (uint64_t now = 0; now < 9; now++) {
        const mimosm_update *update = mimosm_feedback_push(feedback, random_entries(72));
        CHECK(now >= 3 && now % 2 ? update && update->number == now / 2 && update->indices[1] < 9
                                  : !update);
    }
    mimosm_feedback_destroy(feedback);
    mimosm_precoder_codebook_destroy(words);
}

static void test_shift(void)
{
    mimosm_frequency_shift *shift = mimosm_frequency_shift_create((double[]){0.25}, 1, NULL);
    const mimosm_complex *in = random_entries(USES);
    mimosm_complex **out = antennas(1, USES);
    mimosm_frequency_shift_process(shift, &in, out, USES);
    CHECK(cabsf(out[0][73] - I * in[73]) < 1e-5F);
    mimosm_frequency_shift_destroy(shift);
}

void run_tests(void)
{
    test_thp(1, 1, "qpsk", 1, MIMOSM_ORDER_NONE);
    test_thp(4, 4, "16qam", 1, MIMOSM_ORDER_VBLAST);
    test_thp(3, 7, "128qam", 5, MIMOSM_ORDER_SORTED);
    test_thp(16, 64, "1024qam", 33, MIMOSM_ORDER_VBLAST);
    now_testing("the other forms");
    test_downlink();
    test_isi();
    test_switch();
    test_design(MIMOSM_PRECODE_ZF);
    test_design(MIMOSM_PRECODE_SVD);
    test_feedback();
    test_shift();
    CHECK(!mimosm_thp_precoder_create(NULL, NULL) && !mimosm_feedback_create(NULL, NULL));
}
