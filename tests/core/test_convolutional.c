/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include <gnuradio/mimosm/core/convolutional.h>

#include <complex.h>
#include <math.h>
#include <string.h>

/* The delays of the generators 133, 171 and 165. */
static const size_t delays[3][5] = {{0, 2, 3, 5, 6}, {0, 1, 2, 3, 6}, {0, 1, 2, 4, 6}};

static mimosm_convolutional *make(size_t outputs, size_t count, bool tail_biting)
{
    return mimosm_convolutional_create(
        &(mimosm_convolutional_config){
            {0133, 0171, outputs == 3 ? 0165 : 0}, (int)count, tail_biting, false},
        NULL);
}

/* At full scale, where the metrics come nearest to an overflow, with one bit in 29 wrong. */
static void test_round_trip(size_t outputs, size_t count, bool tail_biting)
{
    mimosm_convolutional *code = make(outputs, count, tail_biting);
    const size_t steps = tail_biting ? count : count + 6, length = outputs * steps;
    uint8_t *bits = random_bits(count), *coded = exact(length, 1), *back = exact(count, 1);
    int8_t *levels = exact(length, 1);
    mimosm_convolutional_encode(code, bits, count, coded);
    for (size_t i = 0; i < length; i++) {
        unsigned sum = 0;
        for (size_t tap = 0; tap < 5; tap++) {
            const size_t from = (i / outputs + steps - delays[i % outputs][tap]) % steps;
            sum += from < count ? bits[from] & 1 : 0;
        }
        CHECK(coded[i] == sum % 2);
        levels[i] = coded[i] != (i % 29 == 28) ? INT8_MAX : INT8_MIN;
    }
    mimosm_convolutional_decode(code, levels, count, back);
    for (size_t i = 0; i < count; i++)
        CHECK(back[i] == (bits[i] & 1));
    mimosm_convolutional_destroy(code);
}

enum { SHORT = 7 };

static int correlation(const mimosm_convolutional *code, const uint8_t *bits, const int8_t *levels,
                       size_t length)
{
    uint8_t coded[3 * (SHORT + 6)];
    mimosm_convolutional_encode(code, bits, SHORT, coded);
    int sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += coded[i] ? levels[i] : -levels[i];
    return sum;
}

static void test_against_all_words(size_t outputs)
{
    mimosm_convolutional *code = make(outputs, SHORT, false);
    const size_t length = outputs * (SHORT + 6);
    int8_t *levels = exact(length, 1);
    float *soft = exact(length, sizeof *soft);
    uint8_t bits[SHORT];
    for (size_t i = 0; i < length; i++)
        soft[i] = i == 3 ? NAN : i == 4 ? -INFINITY : 1e-9F * crealf(gaussian());
    mimosm_convolutional_quantise(code, soft, length, levels);
    CHECK(levels[3] == 0 && levels[4] == -INT8_MAX);
    mimosm_convolutional_decode(code, levels, SHORT, bits);
    const int found = correlation(code, bits, levels, length);
    CHECK(found > INT8_MAX);
    for (unsigned word = 0; word < 1U << SHORT; word++) {
        for (size_t i = 0; i < SHORT; i++)
            bits[i] = word >> i & 1;
        CHECK(correlation(code, bits, levels, length) <= found);
    }
    mimosm_convolutional_destroy(code);
}

void run_tests(void)
{
    const size_t counts[] = {6, 40, 64, 65, 1001};
    for (size_t outputs = 2; outputs <= 3; outputs++) {
        for (size_t i = 0; i < 2 * sizeof counts / sizeof *counts; i++)
            test_round_trip(outputs, counts[i / 2], i % 2);
        for (int trial = 0; trial < 20; trial++)
            test_against_all_words(outputs);
    }
    mimosm_error error;
    CHECK(!mimosm_convolutional_create(
              &(mimosm_convolutional_config){{0133, 0170}, 8, false, false}, &error) &&
          strstr(error.message, "generators"));
    CHECK(!mimosm_convolutional_create(NULL, &error) && !make(2, 5, true));
}
