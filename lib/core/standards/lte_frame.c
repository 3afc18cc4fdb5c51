/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_frame.h"

#include <volk/volk.h>

#include <stdlib.h>
#include <string.h>

enum {
    HALF = LTE_TONES / 2,
    BINS = LTE_TONES + 1, /* with DC */
    EARLY = 4,            /* samples by which the FFT leads, so that paths fit on either side */
    MOST_VALUES = 256,
};

bool mimosm_lte_front_init(lte_front *front, size_t n_rx, mimosm_error *error)
{
    *front = (lte_front){.n_rx = n_rx};
    if (!mimosm_choose_isa(&front->isa, error))
        return false;
    front->rotate = PICK_KERNEL(mimosm_rotate, front->isa);
    front->condition = PICK_KERNEL(mimosm_condition, front->isa);
    front->sum = PICK_KERNEL(mimosm_sum, front->isa);
    int bins[BINS];
    for (int i = 0; i < BINS; i++)
        bins[i] = i - HALF;
    mimosm_ofdm_config config = {MIMOSM_OFDM_DEMODULATE, 1, LTE_FFT, &(int){0}, 1, bins, BINS, 0};
    front->demodulator = mimosm_ofdm_create(&config, error);
    config.direction = MIMOSM_OFDM_MODULATE;
    config.prefixes = &(int){LTE_PREFIX};
    front->modulator = mimosm_ofdm_create(&config, error);
    return front->demodulator && front->modulator;
}

void mimosm_lte_front_free(const lte_front *front)
{
    mimosm_ofdm_destroy(front->demodulator);
    mimosm_ofdm_destroy(front->modulator);
}

/* Multiplies value i by exp(j·2π·cycles·(first + i)). */
static void rotate(const lte_front *front, const mimosm_complex *in, mimosm_complex *out,
                   size_t count, int64_t first, double cycles)
{
    const uint64_t step = mimosm_phase_step(cycles);
    front->rotate(in, out, count, (uint64_t)first * step, step);
}

void mimosm_lte_demodulate(const lte_front *front, const mimosm_complex *samples, double place,
                           double offset, mimosm_complex *tones)
{
    const int64_t first = llround(place) - EARLY;
    _Alignas(64) mimosm_complex window[LTE_FFT], bins[BINS];
    rotate(front, samples + first, window, LTE_FFT, first, -offset);
    mimosm_ofdm_process(front->demodulator, &(const mimosm_complex *){window},
                        &(mimosm_complex *){bins}, 1);
    rotate(front, bins, bins, BINS, -HALF, (place - (double)first) / LTE_FFT);
    memcpy(tones, bins, HALF * sizeof *bins);
    memcpy(tones + HALF, bins + HALF + 1, HALF * sizeof *bins);
}

void mimosm_lte_subtract(const lte_front *front, mimosm_complex *samples, double place,
                         double offset, const mimosm_complex *tones)
{
    enum { LENGTH = LTE_PREFIX + LTE_FFT };
    const int64_t body = llround(place), first = body - LTE_PREFIX;
    _Alignas(64) mimosm_complex symbol[LENGTH], bins[BINS] = {0};
    memcpy(bins, tones, HALF * sizeof *bins);
    memcpy(bins + HALF + 1, tones + HALF, HALF * sizeof *bins);
    rotate(front, bins, bins, BINS, -HALF, ((double)body - place) / LTE_FFT);
    mimosm_ofdm_process(front->modulator, &(const mimosm_complex *){bins},
                        &(mimosm_complex *){symbol}, 1);
    rotate(front, symbol, symbol, LENGTH, first, offset);
    float *from = (float *)(samples + first);
    volk_32f_x2_subtract_32f_u(from, from, (const float *)symbol, 2 * LENGTH);
}

static int compare_floats(const void *left, const void *right)
{
    const float a = *(const float *)left, b = *(const float *)right;
    return (a > b) - (a < b);
}

float mimosm_lte_quantile(const float *values, size_t count, double share)
{
    float sorted[MOST_VALUES];
    qsort(memcpy(sorted, values, count * sizeof *values), count, sizeof *values, compare_floats);
    return sorted[(size_t)(share * (double)count)];
}

float mimosm_lte_usual_power(const lte_front *front, const mimosm_complex *spectrum, size_t bands,
                             size_t bins, float *powers)
{
    const size_t count = bands * LTE_TONES / LTE_FFT;
    float central[MOST_VALUES];
    for (size_t band = 0; band < bands; band++)
        front->sum(spectrum + band * bins, bins, &powers[band]);
    for (size_t i = 0; i < count; i++)
        central[i] = powers[i < count / 2 ? i : bands - count + i];
    return mimosm_lte_quantile(central, count, 0.75);
}
