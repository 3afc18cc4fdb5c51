/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "packet/adaptive_channel.h"

#include "base/check.h"
#include "base/linalg.h"

#include <complex.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_RX = MIMOSM_ADAPTIVE_MAX_RX, PROFILE_SOUNDINGS = 3 };
/* Of the noise: against an antenna's power, and against the training's power of 1. */
static const float least_relative_noise = 1e-5F, least_noise = 1e-14F;
/* An element has a spur if its mean residual is 1 + a/√n + a/n times the noise, after n looks. */
static const float spur_deviations = 4;
/* The smoothing takes most of a spur into the estimate, and some into that of its neighbours. */
static const float spur_factor = 4, spur_leakage = 0.25F;
/* A few links show the Doppler shift roughly, and too low a guess costs more than too high a one.
 */
static const double doppler_margin = 1.4, doppler_doubt = 0.2;
/* The time constants of the pilots' running means, in symbols. */
static const float phase_memory = 16, misfit_memory = 4;

static float norm(mimosm_complex x) { return crealf(x) * crealf(x) + cimagf(x) * cimagf(x); }

/* conj(a)·b, without the checks for infinity. */
static mimosm_complex conj_times(mimosm_complex a, mimosm_complex b)
{
    return __builtin_complex(crealf(a) * crealf(b) + cimagf(a) * cimagf(b),
                             crealf(a) * cimagf(b) - cimagf(a) * crealf(b));
}

static mimosm_complex phasor_of(float phase) { return __builtin_complex(cosf(phase), sinf(phase)); }

static bool design(adaptive_filter *filter, const adaptive_layout *layout, adaptive_comb comb,
                   const double *by_lag, mimosm_error *error)
{
    size_t n = 0;
    for (size_t k = 0; k < ADAPTIVE_WIDTH; k++)
        if (comb == ADAPTIVE_ALL || layout->ranks[k] % 2 == comb)
            filter->elements[n++] = k;
    filter->count = n;
    double complex matrix[ADAPTIVE_WIDTH * ADAPTIVE_WIDTH];
    double values[ADAPTIVE_WIDTH];
    const int *bins = layout->bins;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            matrix[i * n + j] = by_lag[abs(bins[filter->elements[i]] - bins[filter->elements[j]])];
    if (!mimosm_hermitian_eigen(n, matrix, values, true, error))
        return false;
    for (size_t m = 0; m < n; m++) {
        filter->values[m] = (float)fmax(values[m], 0);
        for (size_t i = 0; i < n; i++)
            filter->vectors[i][m] = (float)creal(matrix[i * n + m]);
        double share = 0;
        for (size_t k = 0; k < ADAPTIVE_WIDTH; k++) {
            double sum = 0;
            for (size_t i = 0; i < n; i++)
                sum += by_lag[abs(bins[k] - bins[filter->elements[i]])] * creal(matrix[i * n + m]);
            filter->spread[m][k] = (float)sum;
            share += sum * sum / ADAPTIVE_WIDTH;
        }
        filter->shares[m] = (float)share;
    }
    return true;
}

static bool design_filters(const adaptive_channel *channel, mimosm_error *error)
{
    for (unsigned profile = 0; profile < ADAPTIVE_PROFILES; profile++) {
        double delays[MIMOSM_MAX_PATHS], by_lag[ADAPTIVE_FFT] = {0};
        const size_t paths = mimosm_burst_format_delays(channel->format, profile, delays);
        for (size_t lag = 0; lag < ADAPTIVE_FFT; lag++)
            for (size_t i = 0; i < paths; i++)
                by_lag[lag] += cos(2 * M_PI * (double)lag *
                                   (delays[i] - (double)channel->format->centre) / ADAPTIVE_FFT) /
                               (double)paths;
        for (int comb = 0; comb < ADAPTIVE_COMBS; comb++)
            if (!design(&channel->filters[profile][comb], channel->format->adaptive,
                        (adaptive_comb)comb, by_lag, error))
                return false;
    }
    return true;
}

bool mimosm_adaptive_channel_init(adaptive_channel *c, mimosm_pool *pool,
                                  const mimosm_burst_format *format, int n_rx, bool whiten,
                                  mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_choose_isa(&isa, error))
        return false;
    const adaptive_layout *layout = format->adaptive;
    const size_t n_tx = format->n_tx, antennas = (size_t)n_rx, links = antennas * n_tx,
                 soundings = layout->max_symbols / layout->spacing + layout->header_symbols + 2,
                 stride = format->values.max_length / ADAPTIVE_FFT * ADAPTIVE_WIDTH;
    *c = (adaptive_channel){
        .format = format,
        .n_tx = n_tx,
        .n_rx = antennas,
        .whiten = whiten,
        .smooth = PICK_KERNEL(mimosm_adaptive_smooth, isa),
        .interpolate = PICK_KERNEL(mimosm_adaptive_interpolate, isa),
        .scale = PICK_KERNEL(mimosm_adaptive_scale, isa),
        .rotate = PICK_KERNEL(mimosm_rotate, isa),
        .filters = mimosm_pool_alloc(pool, ADAPTIVE_PROFILES, sizeof *c->filters),
        .stride = stride,
        .training = mimosm_pool_alloc(pool, antennas * stride, sizeof *c->training),
        .differences = mimosm_pool_alloc(pool, links * ADAPTIVE_WIDTH, sizeof *c->differences),
        .matched = mimosm_pool_alloc(pool, n_tx * n_tx, sizeof *c->matched),
        .estimates = mimosm_pool_alloc(pool, soundings * links, sizeof *c->estimates),
        .now = mimosm_pool_alloc(pool, links, sizeof *c->now),
        .noises = mimosm_pool_alloc(pool, antennas, sizeof *c->noises),
        .errors = mimosm_pool_alloc(pool, soundings, sizeof *c->errors)};
    mimosm_whitener_init(&c->whitener, pool, antennas, isa);
    if (!mimosm_pool_ok(pool, error))
        return false;
    c->grid = c->training + n_tx * ADAPTIVE_REPEATS * ADAPTIVE_WIDTH;
    for (size_t i = 0; i < n_tx * n_tx; i++)
        for (size_t k = 0; k < ADAPTIVE_WIDTH; k++)
            c->matched[i][k] = adaptive_training(format, i % n_tx, i / n_tx, k) / ADAPTIVE_REPEATS;
    c->training_ofdm = mimosm_adaptive_ofdm(format, n_rx, MIMOSM_OFDM_DEMODULATE, true, error);
    c->ofdm = mimosm_adaptive_ofdm(format, n_rx, MIMOSM_OFDM_DEMODULATE, false, error);
    return c->training_ofdm && c->ofdm && design_filters(c, error);
}

void mimosm_adaptive_channel_free(const adaptive_channel *channel)
{
    mimosm_ofdm_destroy(channel->training_ofdm);
    mimosm_ofdm_destroy(channel->ofdm);
}

static float mean_power(const adaptive_channel *c, const mimosm_complex *x, size_t count)
{
    return crealf(c->whitener.correlate(x, x, count)) / (float)count;
}

static void measure_levels(adaptive_channel *c)
{
    const size_t count = c->n_tx * ADAPTIVE_WIDTH;
    for (size_t r = 0; r < c->n_rx; r++) {
        const float all = mean_power(c, c->training + r * c->stride, ADAPTIVE_REPEATS * count),
                    noise = mean_power(c, c->differences + r * count, count) / 2;
        c->noise[r] = fmaxf(fmaxf(noise, least_relative_noise * all), least_noise);
        c->power[r] = fmaxf(all - noise, least_relative_noise * c->noise[r]);
    }
}

/* What differs between the training's repeats is noise and interference. */
static void demodulate(adaptive_channel *c, const mimosm_complex *const *burst, size_t symbols)
{
    const size_t count = c->n_tx * ADAPTIVE_WIDTH;
    const mimosm_complex *later[MAX_RX];
    mimosm_complex *training[MAX_RX], *grid[MAX_RX];
    for (size_t r = 0; r < c->n_rx; r++) {
        later[r] = burst[r] + c->n_tx * c->format->field;
        training[r] = c->training + r * c->stride;
        grid[r] = c->grid + r * c->stride;
    }
    mimosm_ofdm_process(c->training_ofdm, burst, training, 1);
    mimosm_ofdm_process(c->ofdm, later, grid, symbols);
    for (size_t r = 0; r < c->n_rx; r++) {
        for (size_t field = 0; field < c->n_tx; field++) {
            const mimosm_complex *x = training[r] + field * ADAPTIVE_REPEATS * ADAPTIVE_WIDTH;
            for (size_t k = 0; k < ADAPTIVE_WIDTH; k++)
                c->differences[r * count + field * ADAPTIVE_WIDTH + k] =
                    x[k] - x[k + ADAPTIVE_WIDTH];
        }
    }
    measure_levels(c);
    for (size_t r = 0; r < c->n_rx; r++) {
        c->snr_db[r] = 10 * log10f(c->power[r] / c->noise[r]);
        c->level[r] = (c->power[r] * ADAPTIVE_WIDTH / ADAPTIVE_FFT) + c->noise[r];
    }
    if (!c->whiten)
        return;
    mimosm_whitener_learn(&c->whitener, c->differences, count, count);
    mimosm_whitener_apply(&c->whitener, c->training, c->stride,
                          ADAPTIVE_REPEATS * count + symbols * ADAPTIVE_WIDTH);
    measure_levels(c);
}

/* The symbol in which a pair of antennas has a sounding. For the training it is its middle. */
static int time_of(const adaptive_channel *c, size_t sounding, size_t pair)
{
    const adaptive_layout *layout = c->format->adaptive;
    const size_t in_header = layout->header_symbols / layout->pairs;
    if (!sounding)
        return -(int)c->n_tx;
    return (int)(pair + (sounding <= in_header
                             ? sounding - 1
                             : adaptive_midamble(layout, c->plan, sounding - 1 - in_header)));
}

static const adaptive_filter *filter_of(const adaptive_channel *c, size_t profile, size_t sounding,
                                        size_t a)
{
    return &c->filters[profile][sounding ? adaptive_comb_of(c->format->adaptive, a, sounding - 1)
                                         : ADAPTIVE_ALL];
}

/* A link's least-squares values on its comb. Returns their noise variance. */
static float take(const adaptive_channel *c, size_t sounding, size_t r, size_t a, mimosm_complex *x)
{
    if (!sounding) {
        memset(x, 0, ADAPTIVE_WIDTH * sizeof *x);
        for (size_t field = 0; field < c->n_tx; field++) {
            const mimosm_complex *y = c->training + r * c->stride +
                                      field * ADAPTIVE_REPEATS * ADAPTIVE_WIDTH,
                                 *sent = c->matched[a * c->n_tx + field];
            for (size_t k = 0; k < ADAPTIVE_WIDTH; k++)
                x[k] += conj_times(sent[k], y[k] + y[k + ADAPTIVE_WIDTH]);
        }
        return c->noise[r] / ADAPTIVE_REPEATS;
    }
    const adaptive_layout *layout = c->format->adaptive;
    const adaptive_filter *filter = filter_of(c, 0, sounding, a);
    const size_t s = (size_t)time_of(c, sounding, a / 2);
    const mimosm_complex *y = c->grid + r * c->stride + s * ADAPTIVE_WIDTH,
                         *sent = s < layout->header_symbols
                                     ? c->header + s * ADAPTIVE_WIDTH
                                     : layout->pilots[s % ADAPTIVE_PILOT_PERIOD];
    for (size_t i = 0; i < filter->count; i++)
        x[i] = conj_times(sent[filter->elements[i]], y[filter->elements[i]]);
    return c->noise[r];
}

/* The training and the last sounding are among those that choose, since the clocks drift. */
static size_t likeliest_profile(const adaptive_channel *c)
{
    const size_t looks = c->soundings < PROFILE_SOUNDINGS ? c->soundings : PROFILE_SOUNDINGS;
    float costs[ADAPTIVE_PROFILES] = {0};
    for (size_t look = 0; look < looks; look++) {
        const size_t sounding = look ? look * (c->soundings - 1) / (looks - 1) : 0;
        for (size_t link = 0; link < c->n_rx * c->n_tx; link++) {
            adaptive_row x;
            const float noise = take(c, sounding, link / c->n_tx, link % c->n_tx, x);
            for (size_t p = 0; p < ADAPTIVE_PROFILES; p++)
                costs[p] += c->smooth(filter_of(c, p, sounding, link % c->n_tx), x, noise, NULL);
        }
    }
    size_t best = 0;
    for (size_t p = 1; p < ADAPTIVE_PROFILES; p++)
        best = costs[p] < costs[best] ? p : best;
    return best;
}

static void find_spurs(const adaptive_channel *c, size_t r, const float *residuals,
                       const float *looks)
{
    const size_t *ranks = c->format->adaptive->ranks;
    float along[ADAPTIVE_WIDTH + 2] = {0};
    for (size_t k = 0; k < ADAPTIVE_WIDTH; k++)
        if (residuals[k] > c->noise[r] * (looks[k] + spur_deviations * (sqrtf(looks[k]) + 1)))
            along[ranks[k] + 1] = spur_factor * residuals[k] / looks[k];
    for (size_t k = 0; k < ADAPTIVE_WIDTH; k++) {
        const float *own = along + ranks[k] + 1;
        c->noises[r][k] = c->noise[r] + *own + spur_leakage * (own[-1] + own[1]);
    }
    for (size_t k = ADAPTIVE_WIDTH; k < ADAPTIVE_ROW; k++)
        c->noises[r][k] = c->noise[r];
}

/* In all sums over antennas, each counts by the inverse of its noise. */
static float total_snr(const adaptive_channel *c)
{
    float sum = 0;
    for (size_t r = 0; r < c->n_rx; r++)
        sum += c->power[r] / c->noise[r];
    return sum * (float)c->n_tx;
}

static void smooth_soundings(const adaptive_channel *c)
{
    const size_t profile = likeliest_profile(c);
    const float snr = total_snr(c);
    memset(c->errors, 0, c->soundings * sizeof *c->errors);
    for (size_t r = 0; r < c->n_rx; r++) {
        float residuals[ADAPTIVE_WIDTH] = {0}, looks[ADAPTIVE_WIDTH] = {0};
        for (size_t sounding = 0; sounding < c->soundings; sounding++) {
            for (size_t a = 0; a < c->n_tx; a++) {
                const adaptive_filter *filter = filter_of(c, profile, sounding, a);
                mimosm_complex *h = c->estimates[(sounding * c->n_rx + r) * c->n_tx + a];
                adaptive_row x;
                const float noise = take(c, sounding, r, a, x), weight = c->noise[r] / noise;
                c->errors[sounding] += c->smooth(filter, x, noise, h) / c->noise[r] / snr;
                for (size_t i = 0; i < filter->count; i++) {
                    residuals[filter->elements[i]] += weight * norm(x[i] - h[filter->elements[i]]);
                    looks[filter->elements[i]]++;
                }
            }
        }
        find_spurs(c, r, residuals, looks);
    }
}

void mimosm_adaptive_channel_header(adaptive_channel *c, const mimosm_complex *const *burst,
                                    float *soft, float *gains)
{
    const adaptive_layout *layout = c->format->adaptive;
    demodulate(c, burst, layout->header_symbols);
    c->soundings = 1;
    smooth_soundings(c);
    for (size_t s = 0, use = 0; s < layout->header_symbols; s++) {
        const size_t pair = s % layout->pairs, round = s / layout->pairs;
        for (size_t k = 0; k < ADAPTIVE_WIDTH; k++, use++) {
            const size_t a = adaptive_sender(layout, pair, round, k);
            mimosm_complex sum = 0;
            gains[use] = 0;
            for (size_t r = 0; r < c->n_rx; r++) {
                const mimosm_complex h = c->estimates[r * c->n_tx + a][k];
                const float weight = 1 / c->noises[r][k];
                sum += weight * conj_times(h, c->grid[r * c->stride + use]);
                gains[use] += weight * norm(h);
            }
            soft[2 * use] = (float)(2 * M_SQRT2) * crealf(sum);
            soft[2 * use + 1] = (float)(2 * M_SQRT2) * cimagf(sum);
        }
    }
}

/* The phase that all links gain from one sounding to the next is the frequency offset that is left.
 * Its difference between the two halves of the band is the drift of the sampling clock. */
static void remove_frequency(adaptive_channel *c)
{
    enum { HALF = ADAPTIVE_DATA / 2, BINS_APART = 27 };
    const size_t links = c->n_rx * c->n_tx;
    double phase = 0, tilt = 0, time = 0;
    c->frequency = 0;
    for (size_t sounding = 1; sounding < c->soundings; sounding++) {
        double complex halves[2] = {0};
        double lag = 0;
        for (size_t a = 0; a < c->n_tx; a++) {
            const int own = time_of(c, sounding, a / 2) - time_of(c, sounding - 1, a / 2);
            const mimosm_complex expected = phasor_of((float)(c->frequency * own));
            lag += own / (double)c->n_tx;
            for (size_t r = 0; r < c->n_rx; r++) {
                adaptive_row *h = &c->estimates[sounding * links + r * c->n_tx + a];
                for (size_t half = 0; half < 2; half++)
                    halves[half] +=
                        conj_times(expected, c->whitener.correlate(*(h - links) + half * HALF,
                                                                   *h + half * HALF, HALF)) /
                        c->noise[r];
            }
        }
        phase += c->frequency * lag + carg(halves[0] + halves[1]);
        tilt += carg(halves[1] * conj(halves[0]));
        time += lag;
        c->frequency = phase / time;
    }
    c->clock_ppm = 1e6 * tilt / time * ADAPTIVE_FFT / (2 * M_PI * BINS_APART * ADAPTIVE_SYMBOL);
    for (size_t i = 0; i < c->soundings * links; i++) {
        const double turns = -c->frequency * time_of(c, i / links, i % c->n_tx / 2) / (2 * M_PI);
        c->rotate(c->estimates[i], c->estimates[i], ADAPTIVE_ROW,
                  mimosm_phase_step(turns - round(turns)), 0);
    }
}

/* In Jakes' model, E|h(t + τ) − h(t)|² is (ωτ)²/2 of the power while ωτ is small. */
static void find_doppler(adaptive_channel *c)
{
    const size_t links = c->n_rx * c->n_tx;
    double change = 0, noise = 0, squares = 0;
    for (size_t sounding = 1; sounding < c->soundings; sounding++) {
        for (size_t link = 0; link < links; link++) {
            const mimosm_complex *h = c->estimates[sounding * links + link],
                                 *before = c->estimates[(sounding - 1) * links + link];
            adaptive_row difference;
            for (size_t k = 0; k < ADAPTIVE_DATA; k++)
                difference[k] = h[k] - before[k];
            change += mean_power(c, difference, ADAPTIVE_DATA) / c->noise[link / c->n_tx];
        }
        const int lag = time_of(c, sounding, 0) - time_of(c, sounding - 1, 0);
        noise += c->errors[sounding] + c->errors[sounding - 1];
        squares += lag * lag;
    }
    change = fmax(change / total_snr(c) - noise, 0) + doppler_doubt * noise;
    c->doppler = doppler_margin * sqrt(2 * change / squares);
    /* The training's fields come in turn, so a moving channel mixes the antennas. */
    c->errors[0] += (float)(pow(c->doppler * (double)c->n_tx, 2) / 4);
    memset(c->correlations, 0, sizeof c->correlations);
}

void mimosm_adaptive_channel_begin(adaptive_channel *c, const mimosm_complex *const *burst,
                                   const adaptive_plan *plan)
{
    const adaptive_layout *layout = c->format->adaptive;
    demodulate(c, burst, plan->symbols);
    c->plan = plan;
    c->soundings = 1 + layout->header_symbols / layout->pairs + plan->midambles;
    smooth_soundings(c);
    remove_frequency(c);
    find_doppler(c);
    c->phase_excess = c->pilot_energy = 0;
    c->misfit = 1;
}

static double correlation(adaptive_channel *c, int lag)
{
    double *known = &c->correlations[abs(lag)];
    if (*known == 0)
        *known = j0(c->doppler * lag);
    return *known;
}

/* The Wiener filters in time, for the data symbols from `index` to the next midamble. */
static void find_weights(adaptive_channel *c, size_t index)
{
    const adaptive_layout *layout = c->format->adaptive;
    const size_t next = 1 + layout->header_symbols / layout->pairs + index / layout->spacing,
                 n = c->taps = c->soundings < ADAPTIVE_TAPS ? c->soundings : ADAPTIVE_TAPS,
                 centred = next > ADAPTIVE_TAPS / 2 ? next - ADAPTIVE_TAPS / 2 : 0,
                 left = c->plan->data_symbols - index,
                 count = left < layout->spacing ? left : layout->spacing;
    const int first = (int)adaptive_data_symbol(layout, index);
    c->first_tap = centred + n < c->soundings ? centred : c->soundings - n;
    memset(c->symbol_errors, 0, sizeof c->symbol_errors);
    for (size_t pair = 0; pair < layout->pairs; pair++) {
        double complex matrix[ADAPTIVE_TAPS * ADAPTIVE_TAPS],
            inverse[ADAPTIVE_TAPS * ADAPTIVE_TAPS];
        int times[ADAPTIVE_TAPS];
        for (size_t i = 0; i < n; i++)
            times[i] = time_of(c, c->first_tap + i, pair);
        for (size_t i = 0; i < n; i++) {
            for (size_t j = 0; j < n; j++) {
                matrix[i * n + j] = correlation(c, times[i] - times[j]);
                inverse[i * n + j] = i == j;
            }
            matrix[i * n + i] += c->errors[c->first_tap + i];
        }
        mimosm_solve_small(n, matrix, n, inverse);
        for (size_t s = 0; s < count; s++) {
            double wanted[ADAPTIVE_TAPS] = {0}, explained = 0;
            for (size_t i = 0; i < n; i++)
                wanted[i] = correlation(c, first + (int)s - times[i]);
            for (size_t i = 0; i < n; i++) {
                double weight = 0;
                for (size_t j = 0; j < n; j++)
                    weight += creal(inverse[i * n + j]) * wanted[j];
                c->weights[s][pair][i] = (float)weight;
                explained += weight * wanted[i];
            }
            c->symbol_errors[s] += (float)(fmax(1 - explained, 0) / (double)layout->pairs);
        }
    }
}

/* Phase noise is faster than the midambles. A symbol's pilots measure its phase with the variance
 * 1/(2·energy), and count as far as the recent phases have exceeded that. Returns what undoes it.
 */
static mimosm_complex follow_pilots(adaptive_channel *c, size_t symbol, float error)
{
    const mimosm_complex back =
        phasor_of((float)-remainder(c->frequency * (double)symbol, 2 * M_PI));
    const float share = 1 / sqrtf((float)c->n_tx);
    mimosm_complex match = 0;
    float energy = 0, heard = 0;
    for (size_t r = 0; r < c->n_rx; r++) {
        const mimosm_complex *y = c->grid + r * c->stride + symbol * ADAPTIVE_WIDTH + ADAPTIVE_DATA;
        mimosm_complex expected[ADAPTIVE_PILOTS] = {0};
        for (size_t a = 0; a < c->n_tx; a++) {
            const mimosm_complex *sent = adaptive_pilots(c->format->adaptive, symbol, a),
                                 *h = c->now[r * c->n_tx + a] + ADAPTIVE_DATA;
            for (size_t p = 0; p < ADAPTIVE_PILOTS; p++)
                expected[p] += share * conj_times(conjf(sent[p]), h[p]);
        }
        for (size_t p = 0; p < ADAPTIVE_PILOTS; p++) {
            const float weight = 1 / (c->noises[r][ADAPTIVE_DATA + p] + error * c->power[r]);
            match += weight * conj_times(expected[p], y[p]);
            energy += weight * norm(expected[p]);
            heard += weight * norm(y[p]);
        }
    }
    match = conj_times(conjf(back), match);
    const float phase = cargf(match);
    c->phase_excess += (2 * energy * phase * phase - 1 - c->phase_excess) / phase_memory;
    c->pilot_energy += (energy - c->pilot_energy) / phase_memory;
    const float excess = c->phase_excess * energy;
    const mimosm_complex found =
        excess > 0 ? phasor_of(phase * excess / (excess + c->pilot_energy)) : 1;
    const float misfit = (heard + energy - 2 * crealf(conj_times(found, match))) /
                         (float)(ADAPTIVE_PILOTS * c->n_rx);
    c->misfit += (misfit - c->misfit) / misfit_memory;
    return conj_times(found, back);
}

void mimosm_adaptive_channel_next(adaptive_channel *c, size_t index, mimosm_complex *const *rx,
                                  mimosm_complex *csi, size_t first)
{
    const adaptive_layout *layout = c->format->adaptive;
    const size_t symbol = adaptive_data_symbol(layout, index), place = index % layout->spacing;
    if (!place)
        find_weights(c, index);
    c->interpolate(c, place);
    const float error = c->symbol_errors[place];
    c->scale(c, symbol, follow_pilots(c, symbol, error), error, rx, csi, first);
}

void mimosm_adaptive_channel_report(const adaptive_channel *c, mimosm_complex *csi)
{
    const size_t links = c->n_rx * c->n_tx, row = c->n_tx * ADAPTIVE_ROW;
    if (c->whiten)
        mimosm_whitener_undo(&c->whitener, *c->now, row, row);
    for (size_t k = 0; k < ADAPTIVE_DATA; k++)
        for (size_t link = 0; link < links; link++)
            csi[k * links + link] = c->now[link][k];
}
