/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/acquisition.h"

#include "base/check.h"
#include "base/fft_plan.h"

#include <volk/volk.h>

#include <string.h>

bool mimosm_acquisition_init(mimosm_acquisition *state, mimosm_pool *pool,
                             const mimosm_burst_detector_config *config, mimosm_isa_id isa,
                             mimosm_error *error)
{
    const mimosm_burst_format *format = config->format;
    const size_t period = format->period, n_rx = (size_t)config->n_rx,
                 size = sizeof(mimosm_complex);
    *state = (mimosm_acquisition){
        .format = format,
        .n_rx = n_rx,
        .max_offset = config->max_offset,
        .rotate = PICK_KERNEL(mimosm_rotate, isa),
        .condition = PICK_KERNEL(mimosm_condition, isa),
        .sum = PICK_KERNEL(mimosm_sum, isa),
        .in = mimosm_pool_alloc(pool, period, size),
        .out = mimosm_pool_alloc(pool, period, size),
        .training = mimosm_pool_alloc(pool, format->n_tx * format->field, size),
        .spectra = mimosm_pool_alloc(pool, n_rx * format->n_tx * 2 * period, size),
        .own = mimosm_pool_alloc(pool, period, sizeof(float)),
        .profile = mimosm_pool_alloc(pool, period, sizeof(float)),
        .best = mimosm_pool_alloc(pool, period, sizeof(float))};
    if (!mimosm_pool_ok(pool, error))
        return false;
    state->forward = mimosm_fft_plan(period, state->in, state->out, FFTW_FORWARD, 0);
    state->backward = mimosm_fft_plan(period, state->in, state->out, FFTW_BACKWARD, 0);
    return (state->forward && state->backward) ||
           mimosm_fail(error, "FFTW has no plan for a period of %zu", period);
}

void mimosm_acquisition_free(const mimosm_acquisition *state)
{
    mimosm_fft_destroy(state->forward);
    mimosm_fft_destroy(state->backward);
}

/* Leaves an antenna's training with the power 1, and without its mean and the offset. Returns the
 * power that it had. */
static double take_training(const mimosm_acquisition *state, const mimosm_complex *from,
                            double offset)
{
    const size_t length = state->format->n_tx * state->format->field;
    float energy;
    const mimosm_complex mean = state->sum(from, length, &energy) / (float)length;
    state->condition(from, state->training, length, mean, 1, INFINITY);
    state->sum(state->training, length, &energy);
    const float power = energy / (float)length;
    state->condition(state->training, state->training, length, 0,
                     power > 1e-36F ? 1 / sqrtf(power) : 0, INFINITY);
    state->rotate(state->training, state->training, length, 0, mimosm_phase_step(-offset));
    return power;
}

/* The windows start in the middle of each guard, which leaves room for an error either way. */
static void find_spectra(const mimosm_acquisition *state, const mimosm_sample_line *line,
                         int64_t near, double offset)
{
    const mimosm_burst_format *format = state->format;
    const size_t period = format->period;
    for (size_t r = 0; r < state->n_rx; r++) {
        take_training(state, mimosm_line_at(line, r, near), offset);
        for (size_t field = 0; field < format->n_tx; field++) {
            const mimosm_complex *from =
                state->training + field * format->field + format->guard / 2;
            mimosm_complex *to = state->spectra + (r * format->n_tx + field) * 2 * period;
            memcpy(state->in, from, period * sizeof *from);
            for (size_t copy = 1; copy < format->repeats; copy++)
                volk_32fc_x2_add_32fc(state->in, state->in, from + copy * period, (unsigned)period);
            fftwf_execute(state->forward);
            memcpy(to, state->out, period * sizeof *to);
            memcpy(to + period, state->out, period * sizeof *to);
        }
    }
}

/* The power by delay, if the offset is `shift` bins more. Each antenna that has any gives 1. */
static void find_profile(const mimosm_acquisition *state, int shift)
{
    const mimosm_burst_format *format = state->format;
    const size_t period = format->period, n = format->n_tx,
                 first = (size_t)(shift + (int)period) % period;
    const unsigned count = (unsigned)period;
    mimosm_complex turns[MIMOSM_MAX_BURST_ANTENNAS];
    for (size_t field = 0; field < n; field++)
        turns[field] = (mimosm_complex)cexp(-2 * M_PI * I * shift *
                                            (double)(field * format->field) / (double)period);
    memset(state->profile, 0, period * sizeof(float));
    for (size_t r = 0; r < state->n_rx; r++) {
        memset(state->own, 0, period * sizeof(float));
        float total = 0;
        for (size_t a = 0; a < n; a++) {
            float *sum = memset(state->in, 0, period * sizeof *state->in);
            for (size_t field = 0; field < n; field++) {
                volk_32fc_x2_multiply_conjugate_32fc_u(
                    state->out, state->spectra + (r * n + field) * 2 * period + first,
                    format->spectra + (field * n + a) * period, count);
                const float *part = (const float *)state->out, re = crealf(turns[field]),
                            im = cimagf(turns[field]);
                for (size_t i = 0; i < 2 * period; i += 2) {
                    sum[i] += part[i] * re - part[i + 1] * im;
                    sum[i + 1] += part[i] * im + part[i + 1] * re;
                }
            }
            fftwf_execute(state->backward);
            float energy;
            state->sum(state->out, period, &energy);
            total += energy;
            volk_32fc_magnitude_squared_32f(sum, state->out, count);
            volk_32f_x2_add_32f(state->own, state->own, sum, count);
        }
        for (size_t delay = 0; total > 0 && delay < period; delay++)
            state->profile[delay] += state->own[delay] / total;
    }
}

/* How far the best window's share of the profile lies from chance towards all. */
static double find_window(const mimosm_acquisition *state, size_t *start)
{
    const size_t period = state->format->period, window = state->format->window;
    double sum = 0, total = 0, most = -1;
    for (size_t delay = 0; delay < period; delay++) {
        total += state->profile[delay];
        sum += delay < window ? state->profile[delay] : 0;
    }
    for (size_t delay = 0, end = window; delay < period;
         delay++, end = end + 1 == period ? 0 : end + 1) {
        *start = sum > most ? delay : *start;
        most = sum > most ? sum : most;
        sum += state->profile[end] - state->profile[delay];
    }
    const double chance = (double)window / (double)period;
    return total > 0 ? (most / total - chance) / (1 - chance) : 0;
}

/* The strongest delay, and the middle of the paths: that which leaves the least of them outside a
 * window, and otherwise their centroid. Both count from the window's start. */
static void find_delays(const mimosm_acquisition *state, size_t start, int *peak, int *middle)
{
    const int period = (int)state->format->period, window = (int)state->format->window;
    double floor = 0, least = INFINITY, strongest = -1;
    for (int delay = window; delay < period; delay++)
        floor += 2 * state->best[((int)start + delay) % period] / (double)(period - window);
    for (int delay = -window / 2; delay < window + window / 2; delay++) {
        const float power = state->best[((int)start + delay + period) % period];
        state->own[delay + window / 2] = power > floor ? power - (float)floor : 0;
        *peak = power > strongest ? delay : *peak;
        strongest = power > strongest ? power : strongest;
    }
    for (int centre = 0; centre < window; centre++) {
        double cost = 0;
        for (int delay = -window / 2; delay < window + window / 2; delay++) {
            const double distance = abs(delay - centre), outside = distance + 1 - window / 2.0;
            cost += state->own[delay + window / 2] *
                    ((outside > 0 ? outside : 0) + distance * distance / window);
        }
        *middle = cost < least ? centre : *middle;
        least = cost < least ? cost : least;
    }
}

/* With the timing known, only samples that truly repeat go into the estimate. */
static void refine(const mimosm_acquisition *state, const mimosm_sample_line *line, int64_t begins,
                   mimosm_burst *burst)
{
    const mimosm_burst_format *format = state->format;
    const size_t skipped = format->window / 2,
                 count = format->field - format->period - skipped - format->window / 4;
    double complex sum = 0;
    for (size_t r = 0; r < state->n_rx; r++) {
        burst->power +=
            take_training(state, mimosm_line_at(line, r, begins), burst->frequency_offset) /
            (double)state->n_rx;
        for (size_t field = 0; field < format->n_tx; field++) {
            const mimosm_complex *from = state->training + field * format->field + skipped;
            mimosm_complex product;
            volk_32fc_x2_conjugate_dot_prod_32fc_u(&product, from + format->period, from,
                                                   (unsigned)count);
            sum += product;
        }
    }
    burst->frequency_offset += carg(sum) / (2 * M_PI * (double)format->period);
}

mimosm_burst mimosm_acquire(const mimosm_acquisition *state, const mimosm_sample_line *line,
                            int64_t near, mimosm_complex turn, double least)
{
    const mimosm_burst_format *format = state->format;
    const int period = (int)format->period, most = (int)(state->max_offset * period) + 1;
    const double fraction = cargf(turn) / (2 * M_PI);
    find_spectra(state, line, near, fraction / period);
    mimosm_burst burst = {0};
    size_t start = 0;
    for (int shift = -most; shift <= most; shift++) {
        /* The margin is for the error of the fraction. */
        if (shift && fabs(fraction + shift) > state->max_offset * period + 0.1)
            continue;
        size_t own_start = 0;
        find_profile(state, shift);
        const double quality = find_window(state, &own_start);
        if (quality <= burst.quality)
            continue;
        burst = (mimosm_burst){.frequency_offset = (fraction + shift) / period, .quality = quality};
        start = own_start;
        memcpy(state->best, state->profile, format->period * sizeof(float));
    }
    if (burst.quality < least)
        return burst;
    int peak = 0, middle = 0;
    find_delays(state, start, &peak, &middle);
    middle = format->centre ? middle : peak;
    /* The windows began this much before the end of the guard. */
    const int late =
        ((int)start + middle - (int)(format->guard - format->guard / 2) + period + period / 2) %
            period -
        period / 2;
    burst.start = near + late + peak - middle - (int64_t)format->lead;
    burst.first = near + late - (int64_t)(format->centre + format->lead);
    refine(state, line, near + late, &burst);
    return burst;
}
