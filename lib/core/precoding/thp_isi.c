/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/thp_isi_private.h"

#include "base/check.h"
#include "base/tables.h"

#include <math.h>
#include <string.h>

static bool check_taps(const mimosm_thp_isi_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_int(error, "the number of taps", (int64_t)config->n_taps, 1, 4096) ||
        !mimosm_check_given(error, "taps", config->taps) ||
        !mimosm_check_finite(error, "taps", config->taps, config->n_taps) ||
        !mimosm_check_real(error, "the size of the first of taps", cabs(config->taps[0]), 1e-15,
                           1e15))
        return false;
    for (size_t i = 1; i < config->n_taps; i++)
        if (cabs(config->taps[i]) > 1e4 * cabs(config->taps[0]))
            return mimosm_fail(error,
                               "the first of taps carries the signal, and must be at least 1e-4 of "
                               "tap %zu; drop the leading ones",
                               i);
    return true;
}

/* The mean of |x|². Strong echoes make x uniform, but weak or whole-numbered ones do not, so this
 * runs the encoder on fixed random symbols. On each axis x lies on the grid moved by some u in [−1,
 * 1), which adds u² to the energy. The recursion is chaotic: only whole numbers give both ends the
 * same result. */
static double measure_power(mimosm_thp_isi *link, const mimosm_thp_isi_config *config)
{
    enum { FRACTION = 20, MOST_SYMBOLS = 1 << 16, MOST_PRODUCTS = 1 << 24 };
    const size_t n = config->n_taps,
                 count = n <= MOST_PRODUCTS / MOST_SYMBOLS ? MOST_SYMBOLS : MOST_PRODUCTS / n;
    const uint64_t one = (uint64_t)1 << FRACTION;
    uint64_t(*taps)[2] = mimosm_pool_alloc(&link->pool, n, sizeof *taps);
    uint64_t(*past)[2] =
        mimosm_pool_alloc(&link->pool, 2 * n, sizeof *past); /* the newest first, twice over */
    if (!taps || !past)
        return 1;
    for (size_t i = 1; i < n; i++) {
        const double complex tap = config->taps[i] / config->taps[0] * (double)one;
        taps[i - 1][0] = (uint64_t)llround(creal(tap));
        taps[i - 1][1] = (uint64_t)llround(cimag(tap));
    }
    uint64_t random = 1, squares = 0;
    for (size_t m = 0, newest = 0; m < count; m++) {
        uint64_t echo[2] = {0}; /* overflow keeps it right modulo the period */
        for (size_t i = 0; i + 1 < n; i++) {
            echo[0] += taps[i][0] * past[newest + i][0] - taps[i][1] * past[newest + i][1];
            echo[1] += taps[i][0] * past[newest + i][1] + taps[i][1] * past[newest + i][0];
        }
        newest = (newest ? newest : n) - 1;
        for (size_t axis = 0; axis < 2; axis++) {
            const uint64_t limit = one << link->qam.axis_bits[axis], shift = echo[axis] >> FRACTION;
            const int64_t u = (int64_t)((one - shift) % (2 * one)) - (int64_t)one;
            random = random * 6364136223846793005U + 1442695040888963407U;
            past[newest][axis] = past[newest + n][axis] =
                ((2 * (random >> 59) + 1) * one - shift) % (2 * limit) - limit;
            squares += (uint64_t)(u * u);
        }
    }
    return link->qam.energy + ldexp((double)squares / (double)count, -2 * FRACTION);
}

static bool build(mimosm_thp_isi *link, const mimosm_thp_isi_config *config, mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!check_taps(config, error) || !mimosm_choose_isa(&isa, error) ||
        !mimosm_thp_qam_init(&link->qam, &link->pool, config->modulation, error) ||
        !mimosm_decisions_init(&link->out, &link->pool, link->qam.bits, &config->output, error))
        return false;
    const size_t lanes = mimosm_isa_lanes(isa);
    link->encode = PICK_KERNEL(mimosm_encode_isi, isa);
    link->decode = PICK_KERNEL(mimosm_decode_isi, isa);
    link->decisions = config->output;
    link->gain = (float)(1 / sqrt(measure_power(link, config)));
    link->arrival = (mimosm_complex)(link->gain * config->taps[0]);
    link->vectors = mimosm_vectors(config->n_taps - 1, lanes);
    link->filter = mimosm_table_alloc(&link->pool, link->vectors, lanes);
    link->pending = mimosm_pool_complex_lanes(&link->pool, link->vectors + 1);
    for (size_t i = 1; link->filter && i < config->n_taps; i++)
        mimosm_table_put(link->filter, lanes, i - 1, 1, 0, config->taps[i] / config->taps[0]);
    return mimosm_pool_ok(&link->pool, error) &&
           mimosm_thp_isi_set_noise_var(link, config->noise_var, error);
}

mimosm_thp_isi *mimosm_thp_isi_create(const mimosm_thp_isi_config *config, mimosm_error *error)
{
    mimosm_thp_isi *link = mimosm_object_create(sizeof *link, error);
    if (link && build(link, config, error))
        return link;
    mimosm_thp_isi_destroy(link);
    return NULL;
}

int mimosm_thp_isi_bits(const mimosm_thp_isi *link) { return (int)link->qam.bits; }

void mimosm_thp_isi_encode(mimosm_thp_isi *link, const uint8_t *bits, mimosm_complex *tx,
                           size_t symbols)
{
    link->encode(link, bits, tx, symbols);
}

void mimosm_thp_isi_decode(mimosm_thp_isi *link, const mimosm_complex *rx, void *output,
                           size_t symbols)
{
    link->decode(link, rx, output, symbols);
}

bool mimosm_thp_isi_set_noise_var(mimosm_thp_isi *link, double noise_var, mimosm_error *error)
{
    return mimosm_decisions_set_noise(&link->out, &link->decisions, noise_var, error);
}

void mimosm_thp_isi_reset(mimosm_thp_isi *link)
{
    memset(link->pending, 0, link->vectors * 2 * MIMOSM_LANE_BYTES);
}

void mimosm_thp_isi_destroy(mimosm_thp_isi *link) { mimosm_object_destroy(link); }
