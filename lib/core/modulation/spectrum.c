/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "modulation/spectrum.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Distances, relative to the energy, are binned by their exponent and top 13 mantissa bits, from
 * 2^−40 to 2^24. A bin keeps its mean, so merging near distances errs only in second order. */
enum { BIN_SHIFT = 52 - 13, FIRST_BIN = (1023 - 40) << 13, OCTAVE = 1 << 13, BINS = 64 << 13 };

/* A codebook fills few of the octaves, so each is allocated on its first use. */
typedef struct {
    mimosm_pool *pool;
    mimosm_spectrum_line *octaves[BINS / OCTAVE];
    size_t n_octaves;
} histogram;

/* Room for the distinct near differences: Type 3 has under 2^17. */
enum { NEAR_BITS = 19, NEAR_PLACES = 1 << NEAR_BITS };

static size_t bin_of(double relative)
{
    uint64_t pattern;
    memcpy(&pattern, &relative, sizeof pattern);
    const uint64_t bin = pattern >> BIN_SHIFT;
    return bin < FIRST_BIN ? 0 : bin - FIRST_BIN < BINS ? bin - FIRST_BIN : BINS - 1;
}

/* NULL if memory is short. */
static mimosm_spectrum_line *line_of(histogram *bins, size_t bin)
{
    mimosm_spectrum_line **octave = &bins->octaves[bin / OCTAVE];
    if (!*octave) {
        *octave = mimosm_pool_alloc(bins->pool, OCTAVE, sizeof **octave);
        if (!*octave)
            return NULL;
        bins->n_octaves++;
    }
    return *octave + bin % OCTAVE;
}

/* The unscaled vectors as [coordinate][label], so that distances vectorise. */
static double *coordinates_of(mimosm_pool *pool, const mimosm_codebook *codebook)
{
    const size_t size = (size_t)1 << codebook->bits;
    double *coordinates = mimosm_pool_alloc(pool, size * 2 * codebook->n_tx, sizeof(double));
    for (size_t label = 0; coordinates && label < size; label++) {
        uint8_t bits[32];
        double complex vector[MIMOSM_MAX_ANTENNAS];
        mimosm_unpack_label(label, codebook->bits, bits);
        mimosm_codebook_encode(codebook, bits, vector);
        for (size_t a = 0; a < codebook->n_tx; a++) {
            coordinates[2 * a * size + label] = creal(vector[a]);
            coordinates[(2 * a + 1) * size + label] = cimag(vector[a]);
        }
    }
    return coordinates;
}

/* Δ and −Δ give the same eigenvalues, so one entry of the hash table stands for both. */
static void tally_near(mimosm_difference *table, mimosm_difference entry)
{
    size_t lead = 0;
    while (lead < 7 && entry.value[lead] == 0)
        lead++;
    if (entry.value[lead] < 0)
        for (size_t c = 0; c < 8; c++)
            entry.value[c] = (int8_t)-entry.value[c];
    uint64_t key;
    memcpy(&key, entry.value, sizeof key);
    size_t place = key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - NEAR_BITS);
    while (table[place].pairs > 0 && memcmp(table[place].value, entry.value, sizeof key) != 0)
        place = (place + 1) % NEAR_PLACES;
    entry.pairs += table[place].pairs;
    table[place] = entry;
}

static int nearest_first(const void *a, const void *b)
{
    return ((const mimosm_difference *)a)->distance - ((const mimosm_difference *)b)->distance;
}

/* Lists the used bins, and moves the used table entries to the front. */
static void compact(mimosm_spectrum *spectrum, const histogram *bins)
{
    spectrum->lines =
        mimosm_pool_alloc(bins->pool, bins->n_octaves * OCTAVE, sizeof *spectrum->lines);
    for (size_t octave = 0; spectrum->lines && octave < BINS / OCTAVE; octave++) {
        for (size_t bin = 0; bins->octaves[octave] && bin < OCTAVE; bin++) {
            mimosm_spectrum_line line = bins->octaves[octave][bin];
            if (line.pairs > 0) {
                line.distance /= line.pairs;
                spectrum->lines[spectrum->count++] = line;
            }
        }
    }
    if (!spectrum->near)
        return;
    for (size_t place = 0; place < NEAR_PLACES; place++)
        if (spectrum->near[place].pairs > 0)
            spectrum->near[spectrum->n_near++] = spectrum->near[place];
    qsort(spectrum->near, spectrum->n_near, sizeof *spectrum->near, nearest_first);
}

typedef struct {
    const double *a, *b; /* [coordinate][label] */
    size_t size_a, size_b;
    size_t coordinates;
    double inverse_energy;
    double *distances; /* from one vector of a */
    histogram *bins;
} pairing;

/* Counts the pairs of vector `i` of a with vectors `begin` to `end` of b, `weight` times each. */
static void tally_row(mimosm_spectrum *spectrum, const pairing *p, size_t i, size_t begin,
                      size_t end, double weight)
{
    double *restrict distances = p->distances;
    memset(distances + begin, 0, (end - begin) * sizeof *distances);
    for (size_t c = 0; c < p->coordinates; c++) {
        const double own = p->a[c * p->size_a + i], *other = p->b + c * p->size_b;
        for (size_t j = begin; j < end; j++)
            distances[j] += (own - other[j]) * (own - other[j]);
    }
    for (size_t j = begin; j < end; j++) {
        mimosm_spectrum_line *line = line_of(p->bins, bin_of(distances[j] * p->inverse_energy));
        if (!line)
            return;
        line->distance += weight * distances[j];
        line->pairs += weight;
        line->bit_errors += weight * __builtin_popcountl(i ^ j);
        if (spectrum->near && distances[j] <= MIMOSM_NEAR_DISTANCE) {
            mimosm_difference entry = {.distance = (int)distances[j], .pairs = weight};
            for (size_t c = 0; c < 8; c++)
                entry.value[c] = (int8_t)(p->a[c * p->size_a + i] - p->b[c * p->size_b + j]);
            tally_near(spectrum->near, entry);
        }
    }
}

mimosm_spectrum mimosm_distance_spectrum(mimosm_pool *pool, const mimosm_codebook *a,
                                         const mimosm_codebook *b, bool as_slot)
{
    histogram bins = {.pool = pool};
    pairing p = {.a = coordinates_of(pool, a),
                 .size_a = (size_t)1 << a->bits,
                 .size_b = (size_t)1 << b->bits,
                 .coordinates = 2 * (size_t)a->n_tx,
                 .inverse_energy = 1 / a->energy,
                 .bins = &bins};
    p.b = a == b ? p.a : coordinates_of(pool, b);
    p.distances = mimosm_pool_alloc(pool, p.size_b, sizeof(double));
    mimosm_spectrum spectrum = {0};
    if (as_slot)
        spectrum.near = mimosm_pool_alloc(pool, NEAR_PLACES, sizeof *spectrum.near);
    if (pool->failed || !p.a || !p.b)
        return spectrum;

    for (size_t i = 0; i < p.size_a; i++) {
        if (a != b) {
            tally_row(&spectrum, &p, i, 0, p.size_b, 1);
            continue;
        }
        tally_row(&spectrum, &p, i, 0, i, 2);
        if (as_slot)
            tally_row(&spectrum, &p, i, i, i + 1, 1);
    }
    compact(&spectrum, &bins);
    return spectrum;
}

void mimosm_count_near_events(const mimosm_spectrum *first, const mimosm_spectrum *second,
                              mimosm_near_events events)
{
    memset(events, 0, sizeof(mimosm_near_events));
    for (const mimosm_difference *d = first->near; d < first->near + first->n_near; d++) {
        for (const mimosm_difference *e = second->near; e < second->near + second->n_near; e++) {
            const int trace = d->distance + e->distance;
            if (trace > MIMOSM_NEAR_DISTANCE)
                break;
            int re = 0, im = 0; /* of dᴴe */
            for (size_t c = 0; c < 8; c += 2) {
                re += d->value[c] * e->value[c] + d->value[c + 1] * e->value[c + 1];
                im += d->value[c] * e->value[c + 1] - d->value[c + 1] * e->value[c];
            }
            events[trace][d->distance * e->distance - re * re - im * im] += d->pairs * e->pairs;
        }
    }
}
