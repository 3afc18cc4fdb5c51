/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include <gnuradio/mimosm/core/wifi_receiver.h>
#include <gnuradio/mimosm/core/wifi_transmitter.h>

#include <complex.h>
#include <string.h>

enum { N_RX = 4 };

/* The frame fills the stream, so the receiver reads before its start and beyond its end. */
static void test_round_trip(mimosm_wifi_receiver *receiver, mimosm_wifi_mode mode, size_t size)
{
    uint8_t *data = exact(size, 1), *bytes = exact(MIMOSM_WIFI_MAX_LENGTH, 1);
    for (size_t i = 0; i < size; i++)
        data[i] = (uint8_t)(256 * uniform());
    size_t length = 0, count = 0;
    for (size_t longer; count < 3 && (longer = mimosm_wifi_append(&mode, bytes, length,
                                                                  (mimosm_wifi_mpdu){data, size}));
         count++)
        length = longer;
    CHECK(count == (mode.aggregate ? 3 : 1));
    const size_t samples = mimosm_wifi_samples(&mode, length);
    mimosm_complex **air = antennas(N_RX, samples);
    mimosm_wifi_transmitter *transmitter = mimosm_wifi_transmitter_create(&mode, NULL);
    mimosm_wifi_transmitter_process(transmitter, bytes, length, 127, air);
    mimosm_wifi_transmitter_destroy(transmitter);
    for (size_t r = 0; r < N_RX; r++)
        for (size_t i = 0; i < samples; i++)
            air[r][i] += 0.003F * gaussian();

    mimosm_wifi_frame frame;
    mimosm_wifi_receiver_reset(receiver);
    CHECK(mimosm_wifi_receiver_push(receiver, READ_ONLY(air), 0, samples) == samples);
    CHECK(!mimosm_wifi_receiver_pull(receiver, &frame));
    mimosm_wifi_receiver_finish(receiver);
    CHECK(mimosm_wifi_receiver_pull(receiver, &frame) && frame.good == count && !frame.bad);
    for (size_t i = 0; i < frame.good; i++)
        CHECK(frame.mpdus[i].size == size && memcmp(frame.mpdus[i].data, data, size) == 0);
    CHECK(!mimosm_wifi_receiver_pull(receiver, &frame));
}

void run_tests(void)
{
    for (int whiten = 0; whiten < 2; whiten++) {
        mimosm_wifi_receiver *receiver = mimosm_wifi_receiver_create(
            &(mimosm_wifi_receiver_config){N_RX, whiten ? MIMOSM_WIFI_MMSE : MIMOSM_WIFI_AUTO,
                                           whiten, 2},
            NULL);
        test_round_trip(receiver, (mimosm_wifi_mode){.legacy_rate = 9}, 1);
        test_round_trip(receiver, (mimosm_wifi_mode){0, 0, 1, true, true, true}, 41);
        test_round_trip(receiver, (mimosm_wifi_mode){0, 23, 1, false, true, false}, 77);
        test_round_trip(receiver, (mimosm_wifi_mode){0, 31, 0, true, false, true}, 200);
        mimosm_wifi_receiver_destroy(receiver);
    }
    mimosm_error error;
    CHECK(!mimosm_wifi_receiver_create(NULL, &error) &&
          !mimosm_wifi_transmitter_create(NULL, &error));
}
