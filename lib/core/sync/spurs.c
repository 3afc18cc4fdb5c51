/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/spurs.h"

#include "base/check.h"

#include <volk/volk.h>

#include <string.h>

enum {
    LEAST_SIZE = 128,
    MOST_SIZE = 4096,
    LEAST_SIDE = 32,
    SKIRT = 3, /* bins beside a line that hold most of its leakage */
    MOST_SPURS = 4,
};
/* A bin of data is exponential about its floor, so one of 2,048 is this high in 10^5 bursts. */
static const double least_ratio = 20;
/* By how much fading may lift a pilot's line above the floor beside it. */
static const double fading_margin = 3;

bool mimosm_spurs_init(mimosm_spurs *spurs, mimosm_pool *pool, const mimosm_burst_format *format,
                       size_t length, mimosm_isa_id isa, mimosm_error *error)
{
    /* The training repeats, and so has lines of its own. */
    const size_t data = length - format->lead - format->n_tx * format->field;
    size_t size = MOST_SIZE;
    while (size > data)
        size /= 2;
    *spurs = (mimosm_spurs){0};
    if (size < LEAST_SIZE)
        return true;
    const double symbols = (double)size / (double)(format->period + format->window);
    *spurs = (mimosm_spurs){size,
                            (size_t)fmax(LEAST_SIDE, 2 * symbols),
                            (float)(least_ratio + fading_margin * (double)format->n_tx *
                                                      format->steady_pilot_power * symbols),
                            PICK_KERNEL(mimosm_rotate, isa),
                            PICK_KERNEL(mimosm_condition, isa),
                            PICK_KERNEL(mimosm_sum, isa),
                            NULL,
                            mimosm_pool_alloc(pool, 4 * size, sizeof *spurs->rotated),
                            mimosm_pool_alloc(pool, size, sizeof *spurs->spectrum),
                            mimosm_pool_alloc(pool, size, sizeof *spurs->powers)};
    if (!mimosm_pool_ok(pool, error))
        return false;
    spurs->plan = mimosm_fft_plan(size, spurs->rotated, spurs->spectrum, FFTW_FORWARD, 0);
    return spurs->plan || mimosm_fail(error, "FFTW has no plan for a size of %zu", size);
}

void mimosm_spurs_free(const mimosm_spurs *spurs) { mimosm_fft_destroy(spurs->plan); }

/* The strongest bin, in cycles per sample, if that is a spur. */
static bool find_line(const mimosm_spurs *spurs, const mimosm_complex *samples, double *frequency)
{
    const size_t size = spurs->size;
    const float *powers = spurs->powers;
    uint32_t peak = 0;
    memcpy(spurs->rotated, samples, size * sizeof *samples);
    fftwf_execute(spurs->plan);
    volk_32fc_magnitude_squared_32f(spurs->powers, spurs->spectrum, (unsigned)size);
    volk_32f_index_max_32u(&peak, powers, (uint32_t)size);
    float below = 0, above = 0;
    for (size_t step = SKIRT + 1; step <= SKIRT + spurs->side; step++) {
        below += powers[(peak - step) & (size - 1)];
        above += powers[(peak + step) & (size - 1)];
    }
    /* The higher side counts, since the other may lie outside the band. */
    const float least = spurs->least * fmaxf(below, above) / (float)spurs->side;
    if (!(powers[peak] > least))
        return false;
    /* A comb of lines is data that repeats. A spur has up to 3 bins within 9 dB of its peak. */
    const float strong = fmaxf(least, powers[peak] / 8);
    size_t lines = 0;
    for (size_t bin = 0; bin < size; bin++)
        lines += powers[bin] > strong;
    *frequency = (double)peak / (double)size - (2 * (size_t)peak >= size);
    return lines <= 3 * (size_t)MOST_SPURS;
}

/* Corrects a tone's frequency by the phase between the two halves of the samples. */
static double refine(const mimosm_spurs *spurs, const mimosm_complex *samples, size_t count,
                     double frequency)
{
    const size_t half = count / 2;
    float energy;
    spurs->rotate(samples, spurs->rotated, count, 0, mimosm_phase_step(-frequency));
    const double complex early = spurs->sum(spurs->rotated, half, &energy),
                         late = spurs->sum(spurs->rotated + half, half, &energy);
    return remainder(frequency + carg(late * conj(early)) / (2 * M_PI * (double)half), 1);
}

static void subtract(const mimosm_spurs *spurs, mimosm_complex *samples, size_t count,
                     double frequency)
{
    float energy;
    spurs->rotate(samples, samples, count, 0, mimosm_phase_step(-frequency));
    spurs->condition(samples, samples, count, spurs->sum(samples, count, &energy) / (float)count, 1,
                     INFINITY);
    spurs->rotate(samples, samples, count, 0, mimosm_phase_step(frequency));
}

void mimosm_remove_spurs(const mimosm_spurs *spurs, mimosm_complex *burst, size_t length)
{
    const size_t size = spurs->size;
    const mimosm_complex *end = burst + length - size;
    double frequency = 0;
    for (int found = 0; size && found < MOST_SPURS && find_line(spurs, end, &frequency); found++) {
        frequency = refine(spurs, end, size, frequency);
        /* A tone drifts in a long burst, so each piece gets its own estimate. */
        const size_t pieces = length > 2 * size ? length / (2 * size) : 1;
        for (size_t piece = 0; piece < pieces; piece++) {
            const size_t first = piece * length / pieces,
                         count = (piece + 1) * length / pieces - first;
            subtract(spurs, burst + first, count, refine(spurs, burst + first, count, frequency));
        }
    }
}
