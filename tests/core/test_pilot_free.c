/* SPDX-License-Identifier: GPL-3.0-or-later */
/* CB-DFB and differential SM over a clean channel, on arrays of the exact size. */
#include "harness.h"

#include <gnuradio/mimosm/core/cbdfb.h>
#include <gnuradio/mimosm/core/dsm.h>
#include <gnuradio/mimosm/core/mapper.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { FRAMES = 3, BLOCK = 37, SPOILT = 1 };

/* Through a new matrix, which it leaves in `h`. One frame gets a NaN. */
static mimosm_complex **fade(mimosm_complex *const *tx, size_t n_tx, size_t n_rx, size_t length,
                             mimosm_complex *h)
{
    mimosm_complex **rx = antennas(n_rx, FRAMES * length);
    for (size_t link = 0; link < n_rx * n_tx; link++) {
        h[link] = gaussian();
        for (size_t i = 0; i < FRAMES * length; i++)
            rx[link / n_tx][i] += h[link] * tx[link % n_tx][i] + 1e-4F * gaussian();
    }
    rx[0][SPOILT * length + 9] = NAN;
    return rx;
}

static void test_cbdfb(const char *name, size_t n_rx, mimosm_cbdfb_mode mode, bool soft)
{
    now_testing(name);
    mimosm_codebook *book = mimosm_codebook_create(name, NULL);
    const size_t n_tx = (size_t)mimosm_codebook_n_tx(book), length = n_tx + BLOCK,
                 links = n_rx * n_tx;
    const size_t bits = BLOCK * (size_t)mimosm_codebook_bits(book);
    const uint8_t *sent = random_bits(FRAMES * bits);
    mimosm_complex **tx = antennas(n_tx, FRAMES * length), *h = exact(links, sizeof *h);
    mimosm_mapper *mapper = mimosm_mapper_create(book, NULL);
    for (size_t frame = 0; frame < FRAMES; frame++) {
        for (size_t a = 0; a < n_tx; a++)
            tx[a][frame * length + a] = 1;
        mimosm_mapper_process(mapper, sent + frame * bits,
                              from_sample(tx, n_tx, frame * length + n_tx), BLOCK);
    }
    const bool track = soft && mode != MIMOSM_CBDFB_CLUSTER;
    mimosm_cbdfb *receiver = mimosm_cbdfb_create(
        &(mimosm_cbdfb_config){book, (int)n_rx, BLOCK, 3, mode, track, soft, 1, INFINITY}, NULL);
    const mimosm_cbdfb_output out = {exact(FRAMES * bits, soft ? sizeof(float) : 1),
                                     exact(FRAMES * links, sizeof *h),
                                     soft ? NULL : exact(FRAMES, sizeof(float))};
    mimosm_cbdfb_process(receiver, READ_ONLY(fade(tx, n_tx, n_rx, length, h)), &out, FRAMES);
    for (size_t i = 0; i < FRAMES * bits; i++)
        CHECK((soft ? ((float *)out.bits)[i] > 0 : ((uint8_t *)out.bits)[i]) ==
              (sent[i] && i / bits != SPOILT));
    for (size_t link = 0; link < links; link++)
        CHECK(cabsf(out.csi[2 * links + link] - h[link]) < 5e-3F);
    mimosm_cbdfb_destroy(receiver);
    mimosm_mapper_destroy(mapper);
    mimosm_codebook_destroy(book);
}

static void test_dsm(size_t n_tx, const char *modulation)
{
    now_testing(modulation);
    const mimosm_dsm_config config = {(int)n_tx, modulation, BLOCK};
    mimosm_dsm_encoder *encoder = mimosm_dsm_encoder_create(&config, NULL);
    mimosm_dsm_detector *detector = mimosm_dsm_detector_create(&config, 3, NULL);
    const size_t bits = BLOCK * (size_t)mimosm_dsm_encoder_bits(encoder),
                 length = n_tx * (BLOCK + 1);
    const uint8_t *sent = random_bits(FRAMES * bits);
    uint8_t *detected = exact(FRAMES * bits, 1);
    mimosm_complex **tx = antennas(n_tx, FRAMES * length), h[3 * MIMOSM_MAX_DSM_ANTENNAS];
    mimosm_dsm_encoder_process(encoder, sent, tx, FRAMES);
    mimosm_dsm_detector_process(detector, READ_ONLY(fade(tx, n_tx, 3, length, h)), detected,
                                FRAMES);
    CHECK(memcmp(detected, sent, bits) == 0 &&
          memcmp(detected + 2 * bits, sent + 2 * bits, bits) == 0);
    mimosm_dsm_encoder_destroy(encoder);
    mimosm_dsm_detector_destroy(detector);
}

void run_tests(void)
{
    for (int soft = 0; soft < 2; soft++) {
        for (mimosm_cbdfb_mode mode = MIMOSM_CBDFB_CLUSTER; mode <= MIMOSM_CBDFB_SOFT; mode++) {
            test_cbdfb("ssk-2tx", 1, mode, soft);
            test_cbdfb("sm-16tx-8psk", 11, mode, soft);
            test_cbdfb("pairs-6tx-qpsk", 3, mode, soft);
        }
        test_cbdfb("esm-4tx11b", 5, MIMOSM_CBDFB_SOFT, soft);
        test_cbdfb("esm-8tx19b", 8, MIMOSM_CBDFB_SOFT, soft);
    }
    test_dsm(1, "64psk");
    test_dsm(3, "bpsk-8psk-qpsk");
    test_dsm(4, "4psk");
    test_dsm(8, "qpsk");
    CHECK(!mimosm_cbdfb_create(NULL, NULL) && !mimosm_dsm_encoder_create(NULL, NULL));
}
