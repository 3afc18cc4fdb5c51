/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include <gnuradio/mimosm/core/bit_source.h>
#include <gnuradio/mimosm/core/mapper.h>
#include <gnuradio/mimosm/core/union_bound.h>

#include <complex.h>
#include <math.h>
#include <string.h>

static void mapper_sends_the_codewords(const char *name)
{
    now_testing(name);
    mimosm_codebook *book = mimosm_codebook_create(name, NULL);
    mimosm_mapper *mapper = mimosm_mapper_create(book, NULL);
    const size_t width = (size_t)mimosm_codebook_bits(book),
                 n_tx = (size_t)mimosm_codebook_n_tx(book);
    const size_t slots = (size_t)mimosm_codebook_slots(book);
    for (size_t count = 0; count < 70; count += 1 + count) {
        uint8_t *bits = exact(count * width, 1);
        for (size_t i = 0; i < count * width; i++)
            bits[i] = (uint8_t)(256 * uniform()); /* only the lowest bit counts */
        mimosm_complex **tx = antennas(n_tx, count * slots);
        mimosm_mapper_process(mapper, bits, tx, count);
        for (size_t c = 0; c < count; c++) {
            uint64_t label = 0;
            double complex x[2 * MIMOSM_MAX_ANTENNAS];
            for (size_t bit = 0; bit < width; bit++)
                label = label << 1 | (bits[c * width + bit] & 1);
            mimosm_codebook_codeword(book, label, x);
            for (size_t i = 0; i < slots * n_tx; i++)
                CHECK(cabs(tx[i % n_tx][c * slots + i / n_tx] - x[i]) < 2e-7);
        }
    }
    mimosm_mapper_destroy(mapper);
    mimosm_codebook_destroy(book);
}

static void wrong_names_are_refused(void)
{
    static const char *const names[] = {"",
                                        "-",
                                        "esm",
                                        "esm-",
                                        "esm-4tx7b",
                                        "msm-12",
                                        "sm",
                                        "sm-",
                                        "sm-4tx",
                                        "sm-3tx-qpsk",
                                        "sm-4tx-",
                                        "sm-0tx-qpsk",
                                        "sm-99999999999tx-qpsk",
                                        "sm-4tx-2048qam",
                                        "sm-4tx-2qam",
                                        "ssk-1tx",
                                        "qsm-4tx-8psk",
                                        "gsm-4tx-5-qpsk",
                                        "gsm-4tx-0-qpsk",
                                        "gsm-64tx-32-qpsk",
                                        "smx-3tx-qpsk-qpsk",
                                        "smx-65tx-qpsk",
                                        "sm-4tx-Q0",
                                        "sm\u20134tx-qpsk",
                                        "smx-2tx---"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        now_testing(names[i]);
        mimosm_error error = {0};
        CHECK(!mimosm_codebook_create(names[i], &error));
        CHECK(error.status == MIMOSM_INVALID_ARGUMENT && strstr(error.message, "codebook"));
    }
    CHECK(!mimosm_codebook_create(NULL, NULL));
    CHECK(!mimosm_mapper_create(NULL, NULL));
}

/* With two codewords the bound is exact: BPSK in Rayleigh fading, sent once or spread over slots.
 */
static void bound_is_the_closed_form(void)
{
    now_testing("union bound");
    const double snr_db = 10;
    for (int slots = 1; slots <= 2; slots++) {
        const double complex once[] = {3, -3}, twice[] = {3, 3, -3, -3};
        mimosm_codebook *book =
            mimosm_codebook_from_points(slots == 1 ? once : twice, 2, slots, 1, NULL);
        double bound = 0;
        CHECK(mimosm_union_bound(book, 1, MIMOSM_BIT_ERROR_RATE, &snr_db, 1, &bound, NULL));
        CHECK(fabs(bound - (1 - sqrt(10.0 * slots / (1 + 10 * slots))) / 2) < 1e-12);
        mimosm_codebook_destroy(book);
    }
    mimosm_codebook *type3 = mimosm_codebook_create("esm-type3-10", NULL);
    double bound = 0;
    CHECK(
        mimosm_union_bound(type3, 8, MIMOSM_CODEWORD_ERROR_RATE, (double[]){13}, 1, &bound, NULL));
    CHECK(bound > 1.2e-3 && bound < 1.6e-3); /* simulated: 1.35e-3, from 405 errors */
    mimosm_codebook_destroy(type3);
}

static void bits_ignore_chunking(void)
{
    now_testing("bit source");
    enum { COUNT = 10007 };
    uint8_t *whole = exact(COUNT, 1), *pieces = exact(COUNT, 1);
    mimosm_bit_source *source = mimosm_bit_source_create(5, NULL);
    mimosm_bit_source_process(source, whole, COUNT);
    mimosm_bit_source_reset(source);
    double ones = 0;
    for (size_t i = 0; i < COUNT; i++) {
        mimosm_bit_source_process(source, pieces + i, 1);
        ones += pieces[i];
    }
    CHECK(memcmp(whole, pieces, COUNT) == 0);
    CHECK(fabs(ones - COUNT / 2.0) < 4 * sqrt(COUNT / 4.0));
    mimosm_bit_source_destroy(source);
}

void run_tests(void)
{
    static const char *const families[] = {"sm-1tx-bpsk",    "ssk-64tx",      "qsm-4tx-32qam",
                                           "gsm-7tx-3-8psk", "smx-4tx-16qam", "smx-5tx-1024qam",
                                           "smx-64tx-bpsk",  "esm-64tx18b"};
    for (unsigned i = 0; mimosm_codebook_listed_name(i); i++)
        mapper_sends_the_codewords(mimosm_codebook_listed_name(i));
    for (size_t i = 0; i < sizeof families / sizeof *families; i++)
        mapper_sends_the_codewords(families[i]);
    wrong_names_are_refused();
    bound_is_the_closed_form();
    bits_ignore_chunking();
}
