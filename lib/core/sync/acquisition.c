/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/acquisition.h"

#include "base/check.h"
#include "base/fft_plan.h"

#include <volk/volk.h>

#include <string.h>

/* Noise gives a quality with a known deviation. With this many, the best of all windows and offsets
 * passes less than once in 10^7 samples. */
static const double noise_deviations = 6;
static const double highest_noise_quality = 0.8; /* so that the shortest training can be found */
/* Of a bin's power, against the mean. Rayleigh fading exceeds it in 1 of 400, and a spur far more.
 */
static const double bin_limit = 6;
static const float steady_share = 0.8F;
enum { LIMIT_ROUNDS = 8 };
/* Above an SNR of 13 dB antennas count alike, since what is left is often the transmitter's. */
static const double least_unrepeated = 0.1;
static const double widest_offset = 0.25; /* cycles per sample */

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
        .training = mimosm_pool_alloc(pool, n_rx * format->n_tx * format->field, size),
        .spectra = mimosm_pool_alloc(pool, n_rx * format->n_tx * 2 * period, size),
        .own = mimosm_pool_alloc(pool, period, sizeof(float)),
        .profile = mimosm_pool_alloc(pool, period, sizeof(float)),
        .best = mimosm_pool_alloc(pool, period, sizeof(float))};
    mimosm_whitener_init(&state->whitener, pool, n_rx, isa);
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

/* Leaves each antenna's training with the power 1, and without its mean and the offset. */
static void take_training(const mimosm_acquisition *state, const mimosm_complex *const *from,
                          size_t first, double offset, bool whiten)
{
    const size_t length = state->format->n_tx * state->format->field;
    float energy;
    for (size_t r = 0; r < state->n_rx; r++)
        state->condition(from[r] + first, state->training + r * length, length,
                         state->sum(from[r] + first, length, &energy) / (float)length, 1, INFINITY);
    if (whiten)
        mimosm_whitener_learn(&state->whitener, state->training, length, length);
    for (size_t r = 0; r < state->n_rx; r++) {
        mimosm_complex *own = state->training + r * length;
        state->sum(own, length, &energy);
        const float power = energy / (float)length;
        state->condition(own, own, length, 0, power > 1e-36F ? 1 / sqrtf(power) : 0, INFINITY);
        state->rotate(own, own, length, 0, mimosm_phase_step(-offset));
    }
}

static void take_from_line(const mimosm_acquisition *state, const mimosm_sample_line *line,
                           int64_t near, double offset, bool whiten)
{
    const mimosm_complex *rows[MIMOSM_MAX_ANTENNAS];
    for (size_t r = 0; r < state->n_rx; r++)
        rows[r] = mimosm_line_at(line, r, near);
    take_training(state, rows, 0, offset, whiten);
}

/* A spur must not outweigh the other bins. It lifts their mean too, so this goes on until that is
 * nearly steady. */
static void limit_bins(const mimosm_acquisition *state, mimosm_complex *spectrum)
{
    const size_t period = state->format->period;
    float energy, before = INFINITY;
    state->sum(spectrum, period, &energy);
    for (int round = 0; round < LIMIT_ROUNDS && energy < steady_share * before; round++) {
        before = energy;
        state->condition(spectrum, spectrum, period, 0, 1,
                         (float)sqrt(bin_limit * energy / state->format->bins));
        state->sum(spectrum, period, &energy);
    }
}

/* The windows start in the middle of each guard, which leaves room for an error either way. */
static void find_spectra(const mimosm_acquisition *state)
{
    const mimosm_burst_format *format = state->format;
    const size_t period = format->period;
    for (size_t field = 0; field < state->n_rx * format->n_tx; field++) {
        const mimosm_complex *from = state->training + field * format->field + format->guard / 2;
        mimosm_complex *to = state->spectra + field * 2 * period;
        memcpy(state->in, from, period * sizeof *from);
        for (size_t copy = 1; copy < format->repeats; copy++)
            volk_32fc_x2_add_32fc(state->in, state->in, from + copy * period, (unsigned)period);
        fftwf_execute(state->forward);
        limit_bins(state, state->out);
        memcpy(to, state->out, period * sizeof *to);
        memcpy(to + period, state->out, period * sizeof *to);
    }
}

/* The power by delay, if the offset is `shift` bins more. Each antenna that has any gives 1. */
static void find_profile(const mimosm_acquisition *state, int shift)
{
    const mimosm_burst_format *format = state->format;
    const size_t period = format->period, n = format->n_tx,
                 first = (size_t)(shift + (int)period) % period;
    const unsigned count = (unsigned)period;
    mimosm_complex phasors[MIMOSM_MAX_BURST_ANTENNAS];
    for (size_t field = 0; field < n; field++)
        phasors[field] = (mimosm_complex)cexp(-2 * M_PI * I * shift *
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
                const float *part = (const float *)state->out, re = crealf(phasors[field]),
                            im = cimagf(phasors[field]);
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

/* With the timing known, only samples that truly repeat go into the estimate. An antenna counts by
 * how well its own do, so that one with only noise adds none. */
double mimosm_refine_offset(const mimosm_acquisition *state, const mimosm_complex *const *burst,
                            size_t first, double offset, bool whiten)
{
    const mimosm_burst_format *format = state->format;
    const size_t skipped = format->window / 2,
                 count = format->field - format->period - skipped - format->window / 4;
    mimosm_correlate_fn *correlate = state->whitener.correlate;
    take_training(state, burst, first + format->centre + format->lead, offset, whiten);
    double complex sum = 0;
    for (size_t r = 0; r < state->n_rx; r++) {
        double complex own = 0;
        double energy = 0;
        for (size_t field = r * format->n_tx; field < (r + 1) * format->n_tx; field++) {
            const mimosm_complex *from = state->training + field * format->field + skipped,
                                 *later = from + format->period;
            own += correlate(from, later, count);
            energy += crealf(correlate(from, from, count) + correlate(later, later, count)) / 2;
        }
        /* The phase of a coefficient ρ has a variance in proportion to (1 − ρ²)/ρ². */
        const double rho = energy > 0 ? cabs(own) / energy : 0;
        sum += own * rho / fmax(1 - rho * rho, least_unrepeated);
    }
    return offset + carg(sum) / (2 * M_PI * (double)format->period);
}

/* Tries the offsets that the repetition cannot tell apart. Leaves the best one's profile, whose
 * window begins at `start`. */
static mimosm_burst match(const mimosm_acquisition *state, const mimosm_sample_line *line,
                          mimosm_candidate candidate, double max_offset, size_t *start)
{
    const mimosm_burst_format *format = state->format;
    const int period = (int)format->period, most = (int)(max_offset * period) + 1;
    const double fraction = cargf(candidate.phasor) / (2 * M_PI);
    take_from_line(state, line, candidate.near, fraction / period, candidate.whiten);
    find_spectra(state);
    mimosm_burst burst = {0};
    for (int shift = -most; shift <= most; shift++) {
        /* The margin is for the error of the fraction. */
        if (shift && fabs(fraction + shift) > max_offset * period + 0.1)
            continue;
        size_t own_start = 0;
        find_profile(state, shift);
        const double quality = find_window(state, &own_start);
        if (quality <= burst.quality)
            continue;
        burst = (mimosm_burst){.frequency_offset = (fraction + shift) / period, .quality = quality};
        *start = own_start;
        memcpy(state->best, state->profile, format->period * sizeof(float));
    }
    return burst;
}

static double training_power(const mimosm_acquisition *state, const mimosm_sample_line *line,
                             int64_t begins)
{
    const size_t length = state->format->n_tx * state->format->field;
    double total = 0;
    for (size_t r = 0; r < state->n_rx; r++) {
        const mimosm_complex *from = mimosm_line_at(line, r, begins);
        float energy;
        state->condition(from, state->training, length,
                         state->sum(from, length, &energy) / (float)length, 1, INFINITY);
        state->sum(state->training, length, &energy);
        total += energy;
    }
    return total / (double)(length * state->n_rx);
}

mimosm_burst mimosm_acquire(const mimosm_acquisition *state, const mimosm_sample_line *line,
                            mimosm_candidate candidate, double least)
{
    const mimosm_burst_format *format = state->format;
    const int period = (int)format->period;
    size_t start = 0;
    mimosm_burst burst = match(state, line, candidate, state->max_offset, &start);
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
    burst.start = candidate.near + late + peak - middle - (int64_t)format->lead;
    burst.first = candidate.near + late - (int64_t)(format->centre + format->lead);
    burst.power = training_power(state, line, candidate.near + late);
    return burst;
}

double mimosm_likeliest_offset(const mimosm_acquisition *state, const mimosm_sample_line *line,
                               int64_t near, mimosm_complex phasor)
{
    size_t start = 0;
    return match(state, line, (mimosm_candidate){near, phasor, false}, widest_offset, &start)
        .frequency_offset;
}

/* The mean of n powers has the variance Σ|ρ|²/n², over all pairs' correlation coefficients. */
double mimosm_independent_antennas(const mimosm_acquisition *state, const mimosm_sample_line *line,
                                   int64_t near)
{
    const size_t length = state->format->n_tx * state->format->field;
    const double n = (double)state->n_rx, chance = 1 / (double)length;
    double squares = 0;
    take_from_line(state, line, near, 0, false);
    for (size_t i = 0; i < state->n_rx; i++) {
        for (size_t j = 0; j < i; j++) {
            const double rho =
                cabsf(state->whitener.correlate(state->training + i * length,
                                                state->training + j * length, length)) /
                (double)length;
            squares += 2 * (rho * rho - chance);
        }
    }
    return n * n / (n + fmax(squares, 0));
}

double mimosm_noise_quality(const mimosm_burst_format *format, double antennas)
{
    const double chance = (double)format->window / (double)format->period,
                 terms = format->bins * antennas * (double)format->n_tx;
    return fmin(noise_deviations * sqrt(chance / (1 - chance) / terms), highest_noise_quality);
}
