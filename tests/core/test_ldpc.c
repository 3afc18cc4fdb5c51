/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include <gnuradio/mimosm/core/ldpc.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { ITERATIONS = 12 };

/* Blocks with their soft bits, from QPSK in white noise. */
typedef struct {
    mimosm_ldpc_code *code;
    mimosm_ldpc_encoder *encoder;
    size_t count, k, n;
    uint8_t *bits, *sent;
    float *soft;
} trial;

static float *receive(const uint8_t *sent, size_t count, double snr_db)
{
    const double gain = pow(10, snr_db / 10);
    float *soft = exact(count, sizeof *soft);
    for (size_t i = 0; i < count; i++)
        soft[i] = (float)(2 * gain * (2 * sent[i] - 1) + sqrt(8 * gain) * crealf(gaussian()));
    return soft;
}

static trial begin(mimosm_ldpc_config config, size_t count, double snr_db)
{
    trial t = {.code = mimosm_ldpc_code_create(&config, NULL), .count = count, .k = config.k};
    t.encoder = mimosm_ldpc_encoder_create(t.code, NULL);
    t.n = mimosm_ldpc_code_values(t.code)->sent;
    t.bits = random_bits(count * t.k);
    t.sent = exact(count, t.n);
    mimosm_ldpc_encoder_process(t.encoder, t.bits, t.sent, count);
    t.soft = receive(t.sent, count * t.n, snr_db);
    return t;
}

static void end(const trial *t)
{
    mimosm_ldpc_encoder_destroy(t->encoder);
    mimosm_ldpc_code_destroy(t->code);
}

static mimosm_ldpc_decoder *decoder_for(const trial *t, int iterations, bool early_stop)
{
    const mimosm_ldpc_decoder_config config = {iterations, early_stop, (int)t->count};
    return mimosm_ldpc_decoder_create(t->code, &config, NULL);
}

static mimosm_ldpc_outputs outputs_for(const trial *t, size_t count)
{
    return (mimosm_ldpc_outputs){exact(count, t->k), exact(count, 1),
                                 exact(count * t->n, sizeof(float)),
                                 exact(count * t->n, sizeof(float)), exact(count, 1)};
}

static bool same_floats(const float *a, const float *b, size_t count)
{
    size_t equal = 0;
    for (size_t i = 0; i < count; i++)
        equal += a[i] == b[i];
    return equal == count;
}

/* All blocks decode, and the last gives the same alone as beside the others, one of them NaN. */
static void test_round_trip(const char *name, mimosm_ldpc_config config, size_t count,
                            double snr_db)
{
    now_testing(name);
    const trial t = begin(config, count, snr_db);
    for (size_t i = 0; i < t.n; i++)
        t.soft[i] = NAN;
    mimosm_ldpc_decoder *decoder = decoder_for(&t, ITERATIONS, true);
    const mimosm_ldpc_outputs all = outputs_for(&t, count), one = outputs_for(&t, 1);
    mimosm_ldpc_decoder_process(decoder, t.soft, count, &all);
    CHECK(!all.ok[0] && all.iterations[0] == ITERATIONS);
    CHECK(memcmp(all.bits + t.k, t.bits + t.k, (count - 1) * t.k) == 0);
    for (size_t b = 1; b < count; b++)
        CHECK(all.ok[b] && all.iterations[b] < ITERATIONS);
    size_t consistent = 0;
    for (size_t i = t.n; i < count * t.n; i++)
        consistent += fabsf(all.totals[i] - all.extrinsic[i] - t.soft[i]) < 1e-4;
    CHECK(consistent == (count - 1) * t.n);

    const size_t last = (count - 1) * t.n;
    uint8_t *sent = exact(t.n, 1);
    mimosm_ldpc_encoder_process(t.encoder, t.bits + (count - 1) * t.k, sent, 1);
    mimosm_ldpc_decoder_process(decoder, t.soft + last, 1, &one);
    CHECK(memcmp(sent, t.sent + last, t.n) == 0 && one.iterations[0] == all.iterations[count - 1]);
    CHECK(same_floats(one.extrinsic, all.extrinsic + last, t.n));
    mimosm_ldpc_decoder_destroy(decoder);
    end(&t);
}

static void test_resume(void)
{
    now_testing("resume");
    const trial t = begin((mimosm_ldpc_config){.k = 250, .e = 600, .qm = 4}, 19, -1);
    mimosm_ldpc_decoder *twice = decoder_for(&t, 1, false), *once = decoder_for(&t, 2, false);
    const mimosm_ldpc_outputs a = outputs_for(&t, t.count), b = outputs_for(&t, t.count);
    CHECK(!mimosm_ldpc_decoder_resume(twice, t.soft, t.count, &a));
    mimosm_ldpc_decoder_process(twice, t.soft, t.count, &(mimosm_ldpc_outputs){0});
    CHECK(!mimosm_ldpc_decoder_resume(twice, t.soft, t.count - 1, &a));
    CHECK(mimosm_ldpc_decoder_resume(twice, t.soft, t.count, &a));
    mimosm_ldpc_decoder_process(once, t.soft, t.count, &b);
    CHECK(same_floats(a.totals, b.totals, t.count * t.n) && !memchr(b.ok, 1, t.count));

    const float *better = receive(t.sent, t.count * t.n, 5);
    for (int pass = 0; pass < 5; pass++)
        CHECK(mimosm_ldpc_decoder_resume(once, better, t.count, &b));
    CHECK(memcmp(b.bits, t.bits, t.count * t.k) == 0 && !memchr(b.ok, 0, t.count));
    mimosm_ldpc_decoder_destroy(twice);
    mimosm_ldpc_decoder_destroy(once);
    end(&t);
}

static void test_retransmission(mimosm_ldpc_config config)
{
    now_testing("retransmission");
    const trial t = begin(config, 3, 2.5);
    const mimosm_ldpc_values *values = mimosm_ldpc_code_values(t.code);
    mimosm_ldpc_decoder *decoder = decoder_for(&t, ITERATIONS, true);
    const mimosm_ldpc_outputs out = outputs_for(&t, t.count);
    float *buffers = exact(t.count * values->code_blocks * values->length, sizeof *buffers);
    for (int rv = 0; rv <= 2; rv += 2) {
        mimosm_ldpc_encoder_transmit(t.encoder, t.bits, rv, t.sent, t.count);
        mimosm_ldpc_decoder_combine(decoder, receive(t.sent, t.count * t.n, 2.5), rv, buffers,
                                    t.count);
        mimosm_ldpc_decoder_process_combined(decoder, buffers, t.count, &out);
        CHECK(!memchr(out.ok, !rv, t.count));
    }
    CHECK(memcmp(out.bits, t.bits, t.count * t.k) == 0);
    mimosm_ldpc_decoder_destroy(decoder);
    end(&t);
}

/* CRC-32 of one byte per bit, from python_5gtoolbox. */
static void test_vector(mimosm_ldpc_config config, uint32_t digest)
{
    now_testing("vector");
    const trial t = begin(config, 1, 0);
    for (size_t n = 1; n <= t.k; n++)
        t.bits[n - 1] = 7919 * n * n % 65521 % 2;
    mimosm_ldpc_encoder_process(t.encoder, t.bits, t.sent, 1);
    uint32_t crc = ~0U;
    for (size_t i = 0; i < 8 * t.n; i++) {
        crc ^= i % 8 ? 0 : t.sent[i / 8];
        crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    CHECK(~crc == digest);
    end(&t);
}

#define CODE(bits, sent, ...) ((mimosm_ldpc_config){.k = (bits), .e = (sent), .qm = __VA_ARGS__})

void run_tests(void)
{
    test_vector(CODE(1100, 6400, 2, .rv = {3}), 0xab5edc7c);
    test_vector(CODE(8064, 40004, 2, .rv = {2}, .transport = true, .rate = 0.2, .layers = 2),
                0xc5401987);
    test_round_trip("smallest", CODE(1, 9, 1), 131, 10);
    test_round_trip("repeats", CODE(40, 999, 3), 35, -4);
    test_round_trip("wide symbols", CODE(333, 660, 33), 9, 6);
    test_round_trip("high rate", CODE(948, 1024, 8), 11, 11);
    test_round_trip("limited buffer",
                    CODE(1500, 1800, 6, .rv = {0, 3, 1}, .transmissions = 3, .n_cb = 3000), 3, 3);
    test_round_trip("all rows", CODE(8448, 25344, 1), 2, 2);
    test_round_trip("all rows of graph 2", CODE(690, 3601, 1), 6, -1);
    test_round_trip("transport", CODE(8496, 12006, 2, .transport = true), 3, 6);
    test_resume();
    test_retransmission(CODE(400, 480, 4));
    test_retransmission(CODE(8496, 10002, 2, .transport = true));

    mimosm_error error;
    CHECK(!mimosm_ldpc_code_create(NULL, &error) && !mimosm_ldpc_encoder_create(NULL, &error));
    CHECK(!mimosm_ldpc_decoder_create(NULL, NULL, &error) && !mimosm_ldpc_fit(NULL));
    CHECK(!mimosm_ldpc_label_order(NULL, NULL, &error));
}
