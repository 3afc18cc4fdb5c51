/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Codebooks made from a user's own points. */
#include "base/check.h"
#include "modulation/codebook_private.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TABLE_ENTRIES = 1 << 22 };

typedef struct {
    const double *values; /* real and imaginary parts */
    size_t count;
    size_t label;
} codeword_view;

static int compare_codewords(const void *left, const void *right)
{
    const codeword_view *a = left, *b = right;
    for (size_t i = 0; i < a->count; i++)
        if (a->values[i] != b->values[i])
            return a->values[i] < b->values[i] ? -1 : 1;
    return 0;
}

static bool check_distinct(const double complex *points, size_t size, size_t entries,
                           mimosm_error *error)
{
    codeword_view *sorted = calloc(size, sizeof *sorted);
    if (!sorted)
        return mimosm_fail_memory(error);
    for (size_t label = 0; label < size; label++)
        sorted[label] =
            (codeword_view){(const double *)(points + label * entries), 2 * entries, label};
    qsort(sorted, size, sizeof *sorted, compare_codewords);
    bool distinct = true;
    for (size_t i = 1; distinct && i < size; i++)
        if (compare_codewords(&sorted[i - 1], &sorted[i]) == 0)
            distinct =
                mimosm_fail(error, "points must be distinct, but labels %zu and %zu are equal",
                            sorted[i - 1].label, sorted[i].label);
    free(sorted);
    return distinct;
}

static bool check_shape(size_t size, int slots, int n_tx, mimosm_error *error)
{
    if (size < 2 || size > 1U << MIMOSM_MAX_TABLE_BITS || (size & (size - 1)))
        return mimosm_fail(error,
                           "points must hold a power of two of codewords, from 2 to %u, not %zu",
                           1U << MIMOSM_MAX_TABLE_BITS, size);
    return mimosm_check_int(error, "the slots of points", slots, 1, MIMOSM_MAX_SLOTS) &&
           mimosm_check_antennas(error, "the n_tx of points", n_tx) &&
           mimosm_check_int(error, "the size of points (codewords x slots x n_tx)",
                            (int64_t)size * slots * n_tx, 2, MAX_TABLE_ENTRIES);
}

static bool fill(mimosm_codebook *codebook, const double complex *points, size_t size,
                 mimosm_error *error)
{
    const size_t vectors = size * codebook->slots, count = vectors * codebook->n_tx;
    codebook->table = mimosm_pool_alloc(&codebook->pool, count, sizeof *points);
    if (!mimosm_pool_ok(&codebook->pool, error))
        return false;
    memcpy(codebook->table, points, count * sizeof *points);
    for (size_t i = 0; i < count; i++) {
        const double share = creal(points[i] * conj(points[i])) / (double)vectors;
        codebook->power[i % codebook->n_tx] += share;
        codebook->energy += share;
    }
    return mimosm_check_real(error, "the mean energy of points", codebook->energy, 1e-200, 1e200);
}

mimosm_codebook *mimosm_codebook_from_points(const double complex *points, size_t size, int slots,
                                             int n_tx, mimosm_error *error)
{
    if (!check_shape(size, slots, n_tx, error) || !mimosm_check_given(error, "points", points))
        return NULL;
    const size_t entries = (size_t)slots * (size_t)n_tx;
    if (!mimosm_check_finite(error, "points", points, size * entries) ||
        !check_distinct(points, size, entries, error))
        return NULL;

    mimosm_codebook *codebook = mimosm_object_create(sizeof *codebook, error);
    if (!codebook)
        return NULL;
    *codebook = (mimosm_codebook){.name = "custom",
                                  .form = MIMOSM_TABLE,
                                  .n_tx = (unsigned)n_tx,
                                  .bits = (unsigned)__builtin_ctzl(size),
                                  .slots = (unsigned)slots};
    if (fill(codebook, points, size, error))
        return codebook;
    mimosm_codebook_destroy(codebook);
    return NULL;
}
