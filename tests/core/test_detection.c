/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "harness.h"

#include <gnuradio/mimosm/core/detector.h>
#include <gnuradio/mimosm/core/error_rate.h>
#include <gnuradio/mimosm/core/large_detector.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { CODEWORDS = 37, CUT = 19, SPOILT = 5 };
static const double noise_var = 0.05;

/* Random codewords through random channels. One codeword has a NaN. */
typedef struct {
    mimosm_codebook *book;
    size_t n_tx, n_rx, slots, bits, hold;
    uint64_t labels[CODEWORDS];
    mimosm_complex **rx, *csi;
} link;

static double complex faded(const link *l, const double complex *x, size_t use, size_t r)
{
    const mimosm_complex *row =
        l->csi + ((holds_before(use + 1, l->hold) - 1) * l->n_rx + r) * l->n_tx;
    double complex sum = 0;
    for (size_t t = 0; t < l->n_tx; t++)
        sum += row[t] * x[use % l->slots * l->n_tx + t];
    return sum;
}

static link make_link(mimosm_codebook *book, size_t n_rx, size_t hold, double noise)
{
    link l = {book,
              (size_t)mimosm_codebook_n_tx(book),
              n_rx,
              (size_t)mimosm_codebook_slots(book),
              (size_t)mimosm_codebook_bits(book),
              hold,
              {0},
              NULL,
              NULL};
    const size_t uses = CODEWORDS * l.slots, entries = holds_before(uses, hold) * n_rx * l.n_tx;
    l.rx = antennas(n_rx, uses);
    l.csi = exact(entries, sizeof *l.csi);
    for (size_t i = 0; i < entries; i++)
        l.csi[i] = gaussian();
    for (size_t c = 0; c < CODEWORDS; c++) {
        double complex x[2 * MIMOSM_MAX_ANTENNAS];
        l.labels[c] = (uint64_t)ldexp(uniform(), (int)l.bits);
        mimosm_codebook_codeword(book, l.labels[c], x);
        for (size_t use = c * l.slots; use < (c + 1) * l.slots; use++)
            for (size_t r = 0; r < n_rx; r++)
                l.rx[r][use] = (mimosm_complex)(faded(&l, x, use, r) + sqrt(noise) * gaussian());
    }
    l.rx[0][SPOILT * l.slots] = NAN;
    return l;
}

/* Detects in two calls, and fills every field of the output kind. */
static mimosm_detector_output detect(const link *l, mimosm_detection_method method,
                                     mimosm_detector_output_kind kind, double noise)
{
    const mimosm_detector_config config = {l->book, (int)l->n_rx, noise, (int64_t)l->hold,
                                           method,  kind,         1,     INFINITY};
    mimosm_detector *detector = mimosm_detector_create(&config, NULL);
    const size_t bits = CODEWORDS * l->bits, cut = CUT * l->slots;
    const mimosm_detector_output all = {exact(bits, 1), exact(bits, sizeof(float)),
                                        antennas(l->n_tx, CODEWORDS * l->slots), NULL};
    const mimosm_detector_output rest = {all.bits + CUT * l->bits, all.soft_bits + CUT * l->bits,
                                         from_sample(all.symbols, l->n_tx, cut), NULL};
    mimosm_detector_process(detector, READ_ONLY(l->rx), l->csi, &all, CUT);
    mimosm_detector_process(detector, READ_ONLY(from_sample(l->rx, l->n_rx, cut)),
                            l->csi + holds_before(cut, l->hold) * l->n_rx * l->n_tx, &rest,
                            CODEWORDS - CUT);
    mimosm_detector_destroy(detector);
    return all;
}

/* The least ‖y − Hx‖² with each bit 0 and 1, over all codewords. */
static void brute_force(const link *l, size_t c, double least[][2])
{
    for (size_t bit = 0; bit < l->bits; bit++)
        least[bit][0] = least[bit][1] = INFINITY;
    for (uint64_t label = 0; label >> l->bits == 0; label++) {
        double complex x[2 * MIMOSM_MAX_ANTENNAS];
        double distance = 0;
        mimosm_codebook_codeword(l->book, label, x);
        for (size_t i = 0; i < l->slots * l->n_rx; i++) {
            const size_t use = c * l->slots + i / l->n_rx, r = i % l->n_rx;
            const double complex residual = l->rx[r][use] - faded(l, x, use, r);
            distance += creal(residual * conj(residual));
        }
        for (size_t bit = 0; bit < l->bits; bit++) {
            double *entry = &least[bit][label >> (l->bits - 1 - bit) & 1];
            *entry = fmin(*entry, distance);
        }
    }
}

static void ml_is_brute_force(mimosm_codebook *book, size_t n_rx, size_t hold)
{
    const link l = make_link(book, n_rx, hold, noise_var);
    const uint8_t *hard = detect(&l, MIMOSM_DETECT_ML, MIMOSM_OUTPUT_BITS, noise_var).bits;
    const float *soft = detect(&l, MIMOSM_DETECT_ML, MIMOSM_OUTPUT_SOFT_BITS, noise_var).soft_bits;
    for (size_t c = 0; c < CODEWORDS; c++) {
        double least[16][2];
        brute_force(&l, c, least);
        for (size_t bit = 0, i = c * l.bits; bit < l.bits; bit++, i++) {
            const double margin = c == SPOILT ? 0 : least[bit][0] - least[bit][1];
            CHECK(fabs(soft[i] * noise_var - margin) <= (c == SPOILT ? 0 : 2e-5));
            CHECK(hard[i] == (margin > 0) || (hard[i] <= 1 && fabs(margin) < 2e-5));
        }
    }
}

static void noiseless_links_are_recovered(mimosm_codebook *book, size_t hold)
{
    const size_t n_tx = (size_t)mimosm_codebook_n_tx(book);
    const link l = make_link(book, n_tx == 2 ? 2 : n_tx + 1, hold, 0);
    for (mimosm_detection_method method = MIMOSM_DETECT_ML; method <= MIMOSM_DETECT_MMSE;
         method++) {
        const uint8_t *hard = detect(&l, method, MIMOSM_OUTPUT_BITS, 1e-9).bits;
        const float *soft = detect(&l, method, MIMOSM_OUTPUT_SOFT_BITS, 1e-9).soft_bits;
        for (size_t i = 0; i < CODEWORDS * l.bits; i++) {
            const bool sent = l.labels[i / l.bits] >> (l.bits - 1 - i % l.bits) & 1;
            CHECK(i / l.bits == SPOILT ? soft[i] == 0 && hard[i] <= 1
                                       : hard[i] == sent && (soft[i] > 0) == sent);
        }
    }
    mimosm_complex *const *symbols = detect(&l, MIMOSM_DETECT_ZF, MIMOSM_OUTPUT_SYMBOLS, 0).symbols;
    for (size_t c = 0; c < CODEWORDS; c++) {
        double complex x[2 * MIMOSM_MAX_ANTENNAS];
        mimosm_codebook_codeword(book, l.labels[c], x);
        for (size_t i = 0; i < l.slots * n_tx; i++)
            CHECK(cabs(symbols[i % n_tx][c * l.slots + i / n_tx] - (c == SPOILT ? 0 : x[i])) <
                  1e-4);
    }
}

static void try_codebook(mimosm_codebook *book, size_t variant)
{
    static const size_t holds[] = {1, 3, 0, 40};
    if (mimosm_codebook_bits(book) <= 11)
        ml_is_brute_force(book, 1 + variant % 3, holds[variant % 4]);
    noiseless_links_are_recovered(book, holds[(variant + 1) % 4]);
    mimosm_codebook_destroy(book);
}

static void counter_matches_a_loop(size_t bits)
{
    enum { COUNT = 333, PERIOD = 100 };
    uint8_t *sent = exact(COUNT * bits, 1), *received = exact(COUNT * bits, 1);
    mimosm_error_counts expected = {0};
    for (size_t c = 0; c < COUNT; c++) {
        uint64_t errors = 0;
        for (size_t i = c * bits; i < (c + 1) * bits; i++) {
            sent[i] = uniform() < 0.5;
            received[i] = sent[i] ^ (c > 150 && uniform() < 0.2);
            errors += sent[i] != received[i];
        }
        expected.bit_errors += errors;
        expected.bit_errors_squared += errors * errors;
        expected.codeword_errors += errors > 0;
    }
    mimosm_error_rate *counter =
        mimosm_error_rate_create(&(mimosm_error_rate_config){(int)bits, PERIOD, 2}, NULL);
    float *rates = exact(COUNT / PERIOD, sizeof *rates);
    CHECK(mimosm_error_rate_process(counter, sent, received, COUNT, rates, NULL) == COUNT / PERIOD);
    const mimosm_error_counts counts = mimosm_error_rate_counts(counter);
    CHECK(rates[0] == 0 && counts.bits == COUNT * bits && counts.bit_errors == expected.bit_errors);
    CHECK(counts.codeword_errors == expected.codeword_errors &&
          counts.bit_errors_squared == expected.bit_errors_squared);
    mimosm_error_rate_destroy(counter);
}

/* In two calls, without noise, and with priors that say nothing. */
static void large_detector_finds_the_labels(const char *name, mimosm_large_method method,
                                            int effort)
{
    now_testing(name);
    const link l = make_link(mimosm_codebook_create(name, NULL), 19, 3, 0);
    float *priors = exact(CODEWORDS * l.bits, sizeof *priors),
          *soft = exact(CODEWORDS * l.bits, sizeof *soft);
    mimosm_large_detector *detector = mimosm_large_detector_create(
        &(mimosm_large_detector_config){
            l.book, 19, 1e-4, 3, method, effort, 0.5, true, {true, 1, 9}},
        NULL);
    mimosm_large_detector_process(detector, READ_ONLY(l.rx), l.csi, priors, soft, CUT);
    mimosm_large_detector_process(detector, READ_ONLY(from_sample(l.rx, l.n_rx, CUT)),
                                  l.csi + holds_before(CUT, l.hold) * l.n_rx * l.n_tx,
                                  priors + CUT * l.bits, soft + CUT * l.bits, CODEWORDS - CUT);
    for (size_t i = 0; i < CODEWORDS * l.bits; i++) {
        const bool one = l.labels[i / l.bits] >> (l.bits - 1 - i % l.bits) & 1;
        CHECK(i / l.bits == SPOILT ? soft[i] == 0 : one ? soft[i] > 0 : soft[i] < 0);
    }
    mimosm_large_detector_destroy(detector);
    mimosm_codebook_destroy(l.book);
}

void run_tests(void)
{
    for (int method = MIMOSM_LARGE_SPHERE; method <= MIMOSM_LARGE_EP; method++) {
        const int effort = method == MIMOSM_LARGE_SPHERE ? 9999 : 35;
        large_detector_finds_the_labels("smx-16tx-8psk", method, effort);
        large_detector_finds_the_labels("smx-3tx-1024qam-bpsk-128qam", method, effort);
    }
    static const char *const families[] = {"sm-1tx-bpsk",   "ssk-16tx",       "sm-2tx-8psk",
                                           "sm-2tx-512qam", "sm-4tx-8qam",    "qsm-2tx-128qam",
                                           "qsm-4tx-qpsk",  "gsm-5tx-3-qpsk", "smx-2tx-qpsk",
                                           "smx-2tx-16qam", "smx-2tx-64qam",  "smx-2tx-16qam-32qam",
                                           "smx-3tx-8psk",  "smx-7tx-bpsk"};
    size_t variant = 0;
    for (unsigned i = 0; mimosm_codebook_listed_name(i); i++) {
        now_testing(mimosm_codebook_listed_name(i));
        mimosm_codebook *book = mimosm_codebook_create(mimosm_codebook_listed_name(i), NULL);
        if (mimosm_codebook_n_tx(book) < 8 || mimosm_codebook_bits(book) <= 15)
            try_codebook(book, variant++);
        else
            mimosm_codebook_destroy(book); /* the same code as the smaller ones, only slower */
    }
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        now_testing(families[i]);
        try_codebook(mimosm_codebook_create(families[i], NULL), variant++);
    }
    now_testing("own points");
    double complex points[32 * 2 * 3];
    for (size_t i = 0; i < sizeof points / sizeof *points; i++)
        points[i] = gaussian();
    try_codebook(mimosm_codebook_from_points(points, 32, 2, 3, NULL), 1);

    now_testing("error rate");
    for (size_t bits = 1; bits < 30; bits++)
        counter_matches_a_loop(bits);
}
