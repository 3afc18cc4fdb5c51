/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds a frame's time, frequency and DC from its legacy training. */
#include "standards/wifi_receiver_private.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* In cells of the repetition, each a period of the L-STF. */
    WIDTH = 6,
    TO_LTF = 9, /* from a window in the L-STF to one in the L-LTF */
    REACH = 3,  /* after a peak, that must be lower */
    CELLS = 128,
    OVERLAP = WIDTH - 1 + TO_LTF + REACH,
    /* In samples. */
    STARTS = WIFI_BEFORE + WIFI_AFTER,
    SPREAD = 6, /* of the paths that are summed about a start */
    DELAYS = STARTS + WIFI_FFT + MIMOSM_MAX_LANES,
    /* The window begins this much before the middle of the paths. It is less than half the guard,
     * because a cyclic shift makes a path seem up to 4 samples early. */
    EARLY = 7,
    FREE = 4,   /* paths this near to that middle cost nothing */
    PATHS = 10, /* and those this near count as the channel */
    LONGEST_PREAMBLE = WIFI_HT_LTF + MIMOSM_WIFI_MAX_STREAMS * WIFI_SYMBOL,
};

/* In deviations of the correlation of noise. About one cell in 1,000 is then looked at. */
static const float least_score = 2.2F;
/* The share of the L-LTF that a channel must explain. It explains 0.16 of noise, and more than
 * `least_quality` once in 10⁹ times. A frame at an SNR of 0 dB has 0.6. Several antennas need less,
 * unless only one of them hears the frame. */
static const float least_quality = 0.42F, least_mean_quality = 0.36F, least_lone_quality = 0.6F;
/* A start within the last frame's preamble is the next frame after a loss, or else a part of that
 * preamble which half fits. So it needs this share of that frame's quality. */
static const float least_of_last = 0.7F;

bool mimosm_wifi_init_search(mimosm_wifi_receiver *rx, mimosm_error *error)
{
    mimosm_pool *pool = &rx->pool;
    const size_t row = WIFI_FFT * sizeof(mimosm_complex);
    const mimosm_burst_format window = {
        .n_tx = 1, .period = WIFI_STF_PERIOD, .field = WIDTH * MIMOSM_CELL + WIFI_STF_PERIOD};
    mimosm_repetition_init(&rx->repetition, pool, &window, rx->n_rx);
    rx->windows = mimosm_pool_alloc(pool, WIFI_RUN, row);
    rx->spectra = mimosm_pool_alloc(pool, rx->n_rx * WIFI_MAX_SYMBOLS, row);
    rx->long_training = mimosm_pool_alloc(pool, rx->n_rx * MIMOSM_WIFI_MAX_STREAMS, row);
    rx->noise = mimosm_pool_alloc(pool, rx->n_rx * 2, row);
    rx->fft = mimosm_wifi_ofdm(MIMOSM_OFDM_DEMODULATE, 0, error);
    rx->inverse_fft = mimosm_wifi_ofdm(MIMOSM_OFDM_MODULATE, 0, error);
    if (!rx->fft || !rx->inverse_fft)
        return false;
    mimosm_complex spectrum[WIFI_FFT] = {0};
    for (int bin = -WIFI_LEGACY_EDGE; bin <= WIFI_LEGACY_EDGE; bin++)
        spectrum[WIFI_DC + bin] = (float)wifi_training(bin);
    mimosm_ofdm_process(rx->inverse_fft, &(const mimosm_complex *){spectrum},
                        &(mimosm_complex *){rx->training}, 1);
    return true;
}

/* The L-STF repeats, and the L-LTF after it does not. A carrier does both alike. */
static void score_cells(mimosm_wifi_receiver *rx, size_t cells, float *scores)
{
    const mimosm_repetition *state = &rx->repetition;
    rx->measure_repetition(state, &rx->line, rx->cursor, cells);
    const float *re = state->windows + WIDTH - 1, *im = re + state->step;
    for (size_t i = 0; i + WIDTH <= cells; i++)
        scores[i] = sqrtf(re[i] * re[i] + im[i] * im[i]);
    for (size_t i = 0; i + WIDTH + TO_LTF <= cells; i++)
        scores[i] -= scores[i + TO_LTF];
}

bool mimosm_wifi_search(mimosm_wifi_receiver *rx)
{
    const float least = least_score * sqrtf((float)rx->n_rx / (WIDTH * MIMOSM_CELL));
    for (;;) {
        const int64_t held = (rx->line.end - rx->cursor - WIFI_STF_PERIOD) / MIMOSM_CELL;
        if (held <= OVERLAP)
            return false;
        const size_t cells = held < CELLS ? (size_t)held : CELLS;
        float scores[CELLS] = {0};
        score_cells(rx, cells, scores);
        for (size_t i = 0; i + OVERLAP < cells; i++, rx->cursor += MIMOSM_CELL) {
            bool is_peak = scores[i] > least;
            for (size_t later = 1; is_peak && later <= REACH; later++)
                is_peak = scores[i] >= scores[i + later];
            if (is_peak)
                return true;
        }
    }
}

/* Two runs of samples, the second `lag` later, each without its mean. */
typedef struct {
    double complex means[2];
    double complex coefficient; /* of their correlation */
    double power;
} repeated;

static repeated compare(const mimosm_complex *x, size_t count, size_t lag)
{
    repeated result = {0};
    for (size_t i = 0; i < count; i++) {
        result.means[0] += x[i];
        result.means[1] += x[i + lag];
    }
    result.means[0] /= (double)count;
    result.means[1] /= (double)count;
    double complex sum = 0;
    for (size_t i = 0; i < count; i++) {
        const mimosm_complex a = x[i] - (mimosm_complex)result.means[0],
                             b = x[i + lag] - (mimosm_complex)result.means[1];
        sum += conjf(a) * b;
        result.power += wifi_power(a) + wifi_power(b);
    }
    result.coefficient = result.power > 1e-35 ? 2 * sum / result.power : 0;
    result.power /= 2 * (double)count;
    return result;
}

/* A cleaner antenna counts for more. */
static double complex weighted(double complex coefficient)
{
    return coefficient / (1.001 - fmin(cabs(coefficient), 1));
}

/* Period by period, since the gain and the DC may jump in one of them. */
static double coarse_offset(const mimosm_wifi_receiver *rx)
{
    double complex sum = 0;
    for (size_t r = 0; r < rx->n_rx; r++) {
        const mimosm_complex *x = mimosm_line_at(&rx->line, r, rx->cursor);
        double complex own = 0;
        for (size_t cell = 0; cell < WIDTH; cell++)
            own += compare(x + cell * MIMOSM_CELL, MIMOSM_CELL, WIFI_STF_PERIOD).coefficient;
        sum += weighted(own / WIDTH);
    }
    return carg(sum) / (2 * M_PI * WIFI_STF_PERIOD);
}

/* Adds the share of each 64 samples that matches the L-LTF, so that no gain matters. */
static void add_matches(mimosm_wifi_receiver *rx, const mimosm_complex *from, float *matches)
{
    enum {
        LENGTH = DELAYS + WIFI_FFT,
        SETTLED = 2 * WIFI_FFT
    }; /* the last, surely after the L-STF */
    mimosm_complex *x = rx->windows;
    float energy, powers[DELAYS];
    const mimosm_complex dc = rx->sum(from + LENGTH - SETTLED, SETTLED, &energy) / SETTLED;
    rx->condition(from, x, LENGTH, dc, 1, INFINITY);
    rx->sum(x, LENGTH, &energy);
    rx->rotate(x, x, LENGTH, 0, mimosm_phase_step(-rx->offset));
    rx->match(x, rx->training, DELAYS, powers);
    double held = 1e-9 * energy + 1e-35; /* above what the sliding sum's rounding leaves */
    for (size_t n = 0; n < WIFI_FFT; n++)
        held += wifi_power(x[n]);
    for (size_t n = 0; n < DELAYS; n++) {
        matches[n] += (float)(powers[n] / held);
        held += (double)wifi_power(x[n + WIFI_FFT]) - wifi_power(x[n]);
    }
}

/* The middle of the paths that bring both periods of the L-LTF. */
static int64_t coarse_start(mimosm_wifi_receiver *rx)
{
    const int64_t first = rx->cursor - WIFI_BEFORE - SPREAD;
    float matches[DELAYS] = {0}, most = 0;
    for (size_t r = 0; r < rx->n_rx; r++)
        add_matches(rx, mimosm_line_at(&rx->line, r, first + WIFI_LTF_BODY), matches);
    for (size_t n = 0; n + WIFI_FFT < DELAYS; n++)
        matches[n] = matches[n] < matches[n + WIFI_FFT] ? matches[n] : matches[n + WIFI_FFT];
    int best = SPREAD;
    for (int n = SPREAD; n < SPREAD + STARTS; n++) {
        float sum = 0;
        for (int d = 1 - SPREAD; d < SPREAD; d++)
            sum += matches[n + d] * (float)(SPREAD - abs(d));
        best = sum > most ? n : best;
        most = sum > most ? sum : most;
    }
    return first + best;
}

/* The frame turns from one period of the L-LTF to the next, and DC does not. That tells them apart
 * unless the offset is a whole number of subcarriers. Then the last periods of the L-STF decide,
 * each of which sums to 0. They count for little, since a gain may still be settling in them, and
 * they hold the transmitter's own carrier leak. */
static mimosm_complex find_dc(const mimosm_wifi_receiver *rx, size_t r, repeated training)
{
    enum { PERIODS = 3 };
    const double stf_weight = 0.02, most_power = 3, least_weight = 1e-3;
    const double complex step = cexp(-2 * M_PI * I * rx->offset),
                         turn = cexp(2 * M_PI * I * rx->offset * WIFI_FFT);
    double complex sum =
        WIFI_FFT / 2. * conj(1 - turn) * (training.means[1] - turn * training.means[0]);
    double weight = WIFI_FFT / 2. * creal((1 - turn) * conj(1 - turn));
    const mimosm_complex *x =
        mimosm_line_at(&rx->line, r, rx->aligned + WIFI_LTF - (int64_t)PERIODS * WIFI_STF_PERIOD);
    for (size_t period = 0; period < PERIODS; period++, x += WIFI_STF_PERIOD) {
        float energy;
        const mimosm_complex total = rx->sum(x, WIFI_STF_PERIOD, &energy);
        const double power = (energy - wifi_power(total) / WIFI_STF_PERIOD) / WIFI_STF_PERIOD;
        if (power > most_power * training.power) /* the gain was still high */
            continue;
        double complex seen = 0, unit = 0, phasor = 1;
        for (size_t n = 0; n < WIFI_STF_PERIOD; n++, phasor *= step) {
            seen += x[n] * phasor;
            unit += phasor;
        }
        sum += stf_weight / WIFI_STF_PERIOD * conj(unit) * seen;
        weight += stf_weight / WIFI_STF_PERIOD * creal(conj(unit) * unit);
    }
    if (weight < least_weight) /* the offset is about 0, where DC does little harm */
        return (mimosm_complex)training.means[1];
    /* Within two deviations of what the periods' difference leaves, it is taken as none. */
    const double noise = training.power * (1 - cabs(training.coefficient));
    return creal(sum * conj(sum)) > 4 * noise * weight ? (mimosm_complex)(sum / weight) : 0;
}

void mimosm_wifi_demodulate(mimosm_wifi_receiver *rx, int64_t first, size_t period, size_t count,
                            mimosm_complex *spectra, size_t step)
{
    const uint64_t turn = mimosm_phase_step(-rx->offset);
    for (size_t r = 0; r < rx->n_rx; r++) {
        for (size_t s = 0; s < count; s++) {
            const int64_t at = first + (int64_t)(s * period);
            mimosm_complex *window = rx->windows + s * WIFI_FFT;
            rx->condition(mimosm_line_at(&rx->line, r, rx->aligned + at), window, WIFI_FFT,
                          rx->dc[r], rx->gains[r], INFINITY);
            rx->rotate(window, window, WIFI_FFT, turn * (uint64_t)at, turn);
        }
        mimosm_ofdm_process(rx->fft, (const mimosm_complex *const *)&rx->windows,
                            &(mimosm_complex *){spectra + r * step}, count);
    }
}

static void measure_training(mimosm_wifi_receiver *rx)
{
    repeated training[WIFI_RX];
    double complex sum = 0;
    for (size_t r = 0; r < rx->n_rx; r++) {
        training[r] =
            compare(mimosm_line_at(&rx->line, r, rx->aligned + WIFI_LTF_BODY), WIFI_FFT, WIFI_FFT);
        sum += weighted(training[r].coefficient);
    }
    rx->offset += remainder(carg(sum) / (2 * M_PI) - rx->offset * WIFI_FFT, 1) / WIFI_FFT;
    for (size_t r = 0; r < rx->n_rx; r++) {
        rx->dc[r] = find_dc(rx, r, training[r]);
        rx->gains[r] = training[r].power > 1e-35 ? (float)(1 / sqrt(training[r].power)) : 0;
    }
    mimosm_wifi_demodulate(rx, WIFI_LTF_BODY, WIFI_FFT, 2, rx->long_training, 2 * (size_t)WIFI_FFT);
    for (size_t r = 0; r < rx->n_rx; r++) {
        const mimosm_complex *y = rx->long_training + 2 * r * WIFI_FFT;
        for (int k = 0; k < WIFI_FFT; k++) {
            const int bin = k - WIFI_DC;
            const float half = abs(bin) <= WIFI_LEGACY_EDGE ? 0.5F * (float)wifi_training(bin) : 0;
            wifi_link(rx, r, 0)[k] = half * (y[k] + y[WIFI_FFT + k]);
            rx->noise[2 * r * WIFI_FFT + k] = half * (y[k] - y[WIFI_FFT + k]);
        }
    }
}

/* Writes a spectrum's power by delay, and returns the total. */
static float delay_profile(mimosm_wifi_receiver *rx, const mimosm_complex *spectrum, float *profile)
{
    float total = 0;
    mimosm_ofdm_process(rx->inverse_fft, &spectrum, &rx->windows, 1);
    for (size_t d = 0; d < WIFI_FFT; d++)
        total += profile[d] = wifi_power(rx->windows[d]);
    return total;
}

static float at_delay(const float *profile, int delay)
{
    return profile[(delay + WIFI_FFT) % WIFI_FFT];
}

/* Fills the antennas' summed profile, and returns the share that a channel explains, or 0 if that
 * is no L-LTF. Two symbols of an HT-LTF look like a channel too, but then so does their difference.
 */
static float quality_of(mimosm_wifi_receiver *rx, float *profile)
{
    float explained = 0, differing = 0, best = 0, live = 0;
    for (size_t r = 0; r < rx->n_rx; r++) {
        float sum[WIFI_FFT], difference[WIFI_FFT], own = 0;
        const float total = delay_profile(rx, wifi_link(rx, r, 0), sum) +
                            delay_profile(rx, rx->noise + 2 * r * WIFI_FFT, difference);
        if (!isnormal(total))
            continue;
        for (int d = EARLY - PATHS; d < EARLY + PATHS; d++) {
            own += at_delay(sum, d) / total;
            differing += at_delay(difference, d) / total;
        }
        for (size_t d = 0; d < WIFI_FFT; d++)
            profile[d] += sum[d] / total;
        explained += own;
        best = fmaxf(best, own);
        live++;
    }
    const bool enough = explained > live * (live > 1 ? least_mean_quality : least_quality) ||
                        best > least_lone_quality;
    return enough && differing < explained / 3 ? explained / live : 0;
}

/* A path costs by how far it reaches into the next or the last symbol, and a little for being off
 * the middle. */
static int best_shift(const float *profile)
{
    int best = 0;
    float least = INFINITY;
    for (int shift = -WIFI_GUARD / 2; shift <= WIFI_GUARD / 2; shift++) {
        float cost = 0;
        for (int d = -WIFI_DC; d < WIFI_DC; d++) {
            const int off = abs(d) < WIFI_GUARD ? abs(d) : WIFI_GUARD;
            cost += at_delay(profile, EARLY + shift + d) *
                    (float)(off + (off > FREE ? WIFI_GUARD * (off - FREE) : 0));
        }
        best = cost < least ? shift : best;
        least = fminf(cost, least);
    }
    return best;
}

bool mimosm_wifi_acquire(mimosm_wifi_receiver *rx)
{
    float profile[WIFI_FFT] = {0};
    rx->offset = coarse_offset(rx);
    rx->aligned = coarse_start(rx) - EARLY;
    measure_training(rx);
    const float quality = quality_of(rx, profile);
    int strongest = EARLY;
    for (int d = EARLY - PATHS; d < EARLY + PATHS; d++)
        strongest = at_delay(profile, d) > at_delay(profile, strongest) ? d : strongest;
    const int64_t start = rx->aligned + strongest, since = start - rx->last_start;
    if (since < WIFI_FFT / 2 ||
        !(quality > (since < LONGEST_PREAMBLE ? least_of_last * rx->last_quality : 0)))
        return false;
    rx->frame = (mimosm_wifi_frame){.start = start};
    rx->last_start = start;
    rx->last_quality = quality;
    const int shift = best_shift(profile);
    rx->aligned += shift;
    if (shift)
        measure_training(rx);
    return true;
}
