/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "interference/subspaces.h"

#include "base/check.h"
#include "base/linalg.h"
#include "base/pool.h"

#include <gnuradio/mimosm/core/fading_source.h>

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST = MIMOSM_MAX_IRC_ANTENNAS, STEPS = 1000 };

size_t mimosm_orthonormalise(size_t rows, size_t columns, mimosm_complex_double *w)
{
    for (size_t c = 0; c < columns; c++) {
        const double before = creal(mimosm_inner(rows, columns, w + c, w + c));
        for (size_t k = 0; k < c; k++) {
            const double complex share = mimosm_inner(rows, columns, w + k, w + c);
            for (size_t i = 0; i < rows * columns; i += columns)
                w[i + c] -= share * w[i + k];
        }
        const double after = creal(mimosm_inner(rows, columns, w + c, w + c));
        if (!(after > 1e-20 * before))
            return c;
        for (size_t i = 0; i < rows * columns; i += columns)
            w[i + c] /= sqrt(after);
    }
    return columns;
}

typedef struct {
    size_t rows, columns, size;
    double complex *words, *projectors; /* the second are W·Wᴴ */
    double *overlaps;                   /* [size][size], ‖WᵢᴴWⱼ‖² */
} packing;

/* Returns the largest overlap. */
static double measure(const packing *p)
{
    const size_t n = p->rows, m = p->columns, entries = n * n;
    double largest = 0;
    for (size_t i = 0; i < p->size; i++) {
        double complex *own = p->projectors + i * entries;
        for (size_t e = 0; e < entries; e++)
            own[e] =
                mimosm_inner(m, 1, p->words + (i * n + e % n) * m, p->words + (i * n + e / n) * m);
        for (size_t j = 0; j < i; j++) {
            const double *a = (const double *)own,
                         *b = (const double *)(p->projectors + j * entries);
            double sum = 0;
            for (size_t e = 0; e < 2 * entries; e++)
                sum += a[e] * b[e];
            p->overlaps[i * p->size + j] = p->overlaps[j * p->size + i] = sum;
            largest = fmax(largest, sum);
        }
    }
    return largest;
}

/* One step down the gradient of Σ exp(sharpness·overlap), whose nearest pairs count the most. */
static void repel(const packing *p, double largest, double sharpness)
{
    const size_t n = p->rows, entries = n * n, length = n * p->columns;
    for (size_t i = 0; i < p->size; i++) {
        double complex push[MOST * MOST], moved[MOST * MOST], *word = p->words + i * length;
        double total = 0;
        memset(push, 0, entries * sizeof *push);
        for (size_t j = 0; j < p->size; j++) {
            const double exponent = sharpness * (p->overlaps[i * p->size + j] - largest);
            if (j == i || exponent < -12)
                continue;
            const double weight = exp(exponent);
            total += weight;
            for (size_t e = 0; e < entries; e++)
                push[e] += weight * p->projectors[j * entries + e];
        }
        mimosm_matrix_product(n, n, p->columns, push, word, moved);
        for (size_t e = 0; e < length; e++)
            word[e] -= fmin(0.5, 3 / sharpness) / fmax(total, 1) * moved[e];
        mimosm_orthonormalise(n, p->columns, word);
    }
}

static bool draw_words(const packing *p, mimosm_pool *pool, uint64_t seed, mimosm_error *error)
{
    const size_t length = p->rows * p->columns;
    mimosm_channel_stats *stats = mimosm_channel_stats_create(
        &(mimosm_channel_stats_config){
            .n_tx = (int)p->columns, .n_rx = (int)p->rows, .samp_rate = 1},
        error);
    mimosm_fading_source *source =
        stats ? mimosm_fading_source_create(
                    &(mimosm_fading_config){.stats = stats, .hold = 1, .seed = seed}, error)
              : NULL;
    mimosm_complex *drawn = mimosm_pool_alloc(pool, p->size * length, sizeof *drawn);
    const bool ok = source && mimosm_pool_ok(pool, error);
    if (ok)
        mimosm_fading_source_process(source, drawn, p->size);
    for (size_t i = 0; ok && i < p->size; i++) {
        for (size_t e = i * length; e < (i + 1) * length; e++)
            p->words[e] = drawn[e];
        mimosm_orthonormalise(p->rows, p->columns, p->words + i * length);
    }
    mimosm_fading_source_destroy(source);
    mimosm_channel_stats_destroy(stats);
    return ok;
}

bool mimosm_pack_subspaces(int rows, int columns, int size, uint64_t seed,
                           mimosm_complex_double *words, double *distance, mimosm_error *error)
{
    if (!mimosm_check_int(error, "n_rx", rows, 2, MOST) ||
        !mimosm_check_int(error, "outputs", columns, 1, rows - 1) ||
        !mimosm_check_int(error, "size", size, 2, 256))
        return false;
    mimosm_pool pool = {0};
    packing p = {(size_t)rows, (size_t)columns, (size_t)size, NULL, NULL, NULL};
    p.words = words;
    p.projectors = mimosm_pool_alloc(&pool, p.size * p.rows * p.rows, sizeof *p.projectors);
    p.overlaps = mimosm_pool_alloc(&pool, p.size * p.size, sizeof *p.overlaps);
    const bool ok = draw_words(&p, &pool, seed, error);
    for (size_t step = 0; ok && step < STEPS; step++)
        repel(&p, measure(&p), 4 * pow(200, pow((double)step / STEPS, 2)));
    if (ok)
        *distance = columns - measure(&p);
    mimosm_pool_free(&pool);
    return ok;
}
