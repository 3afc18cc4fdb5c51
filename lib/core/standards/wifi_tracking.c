/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows the clock and the phase through the data, by the four pilots of each symbol. Bin k of a
 * symbol at time t after the training has the factor exp(j·θ(t) + j·2π·k·(shift + clock·t)/64). */
#include "standards/wifi_receiver_private.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOST_RUNS = 4,   /* without their pilots, after which a frame counts as cut short */
    LONG_FRAME = 32, /* symbols */
    SHORT_GUARD_SHIFTS = 10,
};
static const double usual_clock = 50e-6, most_clock = 200e-6;
/* The training tells the pilots' channel about as well as this many symbols would. */
static const double training_worth = 3;
/* Of the coherence that the SNR lets the pilots have. */
static const float least_coherence = 0.3F;

void mimosm_wifi_init_tracking(mimosm_wifi_receiver *rx)
{
    mimosm_pool *pool = &rx->pool;
    const size_t count = WIFI_MAX_SYMBOLS + 1;
    /* The training leaves less than this share of a subcarrier, even at an SNR of 0 dB. */
    const double most_offset = 0.06;
    rx->pilots = mimosm_pool_alloc(pool, count, sizeof *rx->pilots);
    rx->drifts = mimosm_pool_alloc(pool, count, sizeof *rx->drifts);
    rx->times = mimosm_pool_alloc(pool, count, sizeof *rx->times);
    rx->phases = mimosm_pool_alloc(pool, count, sizeof *rx->phases);
    mimosm_phase_fit_init(&rx->fit, pool, rx->times, count, 2 * M_PI * most_offset / WIFI_FFT);
}

static size_t period_of(const mimosm_wifi_receiver *rx) { return WIFI_FFT + rx->layout.guard; }

/* The sample of the frame at which a symbol's prefix ends. */
static int64_t body_of(const mimosm_wifi_receiver *rx, size_t symbol)
{
    return (int64_t)(rx->layout.first_data + rx->layout.guard + symbol * period_of(rx));
}

/* A new gain may bring a new DC. The data's own mean is no DC, so that must lie far beyond it. */
static void follow_dc(mimosm_wifi_receiver *rx, size_t symbols)
{
    const size_t count =
        (symbols < 4 * (size_t)WIFI_RUN ? symbols : 4 * (size_t)WIFI_RUN) * period_of(rx);
    for (size_t r = 0; r < rx->n_rx; r++) {
        float energy;
        const mimosm_complex mean =
            rx->sum(mimosm_line_at(&rx->line, r, rx->aligned + body_of(rx, 0)), count, &energy) /
            (float)count;
        const float chance = (energy / (float)count - wifi_power(mean)) / (float)count;
        rx->dc[r] = wifi_power(mean - rx->dc[r]) > 16 * chance ? mean : rx->dc[r];
    }
}

/* The short guard leaves no room for mistaking a cyclic shift for a delay, as the training does. So
 * its window goes where the prefixes are most like the ends of their symbols. */
static int short_guard_shift(const mimosm_wifi_receiver *rx, size_t symbols)
{
    enum { REACH = 3, PLACES = SHORT_GUARD_SHIFTS + 2 * REACH };
    const mimosm_complex turn = (mimosm_complex)cexp(2 * M_PI * I * rx->offset * WIFI_FFT);
    float misfits[PLACES] = {0}, least = INFINITY;
    for (size_t r = 0; r < rx->n_rx; r++) {
        for (size_t s = 0; s < symbols && s < LONG_FRAME; s++) {
            const mimosm_complex *x =
                mimosm_line_at(&rx->line, r, rx->aligned + body_of(rx, s) - REACH);
            for (size_t i = 0; i < PLACES; i++)
                misfits[i] += wifi_power(rx->gains[r] *
                                         (x[i + WIFI_FFT] - rx->dc[r] - turn * (x[i] - rx->dc[r])));
        }
    }
    int best = 0;
    for (int shift = 0; shift < SHORT_GUARD_SHIFTS; shift++) {
        float sum = 0;
        for (int i = 0; i < REACH; i++) /* a window begins between two samples */
            sum +=
                (misfits[REACH + shift + i] + misfits[REACH + shift - 1 - i]) * (float)(REACH - i);
        best = sum < least ? shift : best;
        least = fminf(sum, least);
    }
    return best;
}

static void expect_pilots(mimosm_wifi_receiver *rx)
{
    memset(rx->expected, 0, sizeof rx->expected);
    for (size_t s = 0; s < WIFI_PILOTS; s++)
        for (size_t pilot = 0; pilot < WIFI_PILOTS; pilot++)
            for (size_t r = 0; r < rx->n_rx; r++)
                for (size_t a = 0; a < rx->layout.n_tx; a++)
                    rx->expected[s][pilot][r] += wifi_link(rx, r, a)[wifi_pilot_column(pilot)] *
                                                 (float)wifi_data_pilot(&rx->layout, a, s, pilot);
}

/* Without its polarity. */
static mimosm_complex received(const mimosm_wifi_receiver *rx, size_t r, size_t symbol,
                               size_t pilot)
{
    return rx->spectra[r * WIFI_SPECTRA + symbol * WIFI_FFT + wifi_pilot_column(pilot)] *
           (float)rx->polarity[wifi_polarity_of(&rx->layout, symbol)];
}

static void match_pilots(mimosm_wifi_receiver *rx, size_t symbol, int shift)
{
    wifi_pilots own = {.shift = shift};
    for (size_t pilot = 0; pilot < WIFI_PILOTS; pilot++) {
        for (size_t r = 0; r < rx->n_rx; r++) {
            const mimosm_complex e = rx->expected[symbol % WIFI_PILOTS][pilot][r],
                                 y = received(rx, r, symbol, pilot);
            own.matches[pilot] += conjf(e) * y;
            own.weights[pilot] += wifi_power(e);
            own.energy += wifi_power(y);
        }
    }
    rx->pilots[symbol] = own;
}

/* What takes a late window out of the four pilots. */
static void fill_ramp(float late, mimosm_complex *ramp)
{
    ramp[2] = cexpf(-2 * (float)M_PI * I * (float)wifi_pilot_bin(2) * late / WIFI_FFT);
    ramp[3] = ramp[2] * ramp[2] * ramp[2];
    ramp[1] = conjf(ramp[2]);
    ramp[0] = conjf(ramp[3]);
}

/* The sums of a weighted least-squares line through the symbols' delays. */
typedef struct {
    double count, weights, times, squares, delays, products;
} delay_line;

/* Adds the symbol's delay, by the slope that `clock` leaves, and writes its look at the phase. */
static void look_at(mimosm_wifi_receiver *rx, size_t symbol, double clock, delay_line *line)
{
    const wifi_pilots *own = &rx->pilots[symbol];
    const double time = rx->times[symbol + 1];
    mimosm_complex turned[WIFI_PILOTS], total = 0;
    double weights = 0, centre = 0, information = 0, slope = 0;
    rx->drifts[symbol].late = (float)(own->shift + clock * time);
    fill_ramp(rx->drifts[symbol].late, turned);
    for (int pilot = 0; pilot < WIFI_PILOTS; pilot++) {
        total += turned[pilot] *= own->matches[pilot];
        weights += own->weights[pilot];
        centre += own->weights[pilot] * (double)wifi_pilot_bin(pilot);
    }
    rx->fit.observations[symbol + 1] = 2 * total;
    const double size = sqrtf(wifi_power(total));
    if (!isnormal(size * weights))
        return;
    for (int pilot = 0; pilot < WIFI_PILOTS; pilot++) {
        const double radians = 2 * M_PI / WIFI_FFT * (wifi_pilot_bin(pilot) - centre / weights);
        information += 2 * own->weights[pilot] * radians * radians;
        slope += 2 * cimag(turned[pilot] * conj(total)) / size * radians;
    }
    /* A pilot that is stronger than expected must not overstate the slope. */
    const double delay = information * clock * time + slope * fmin(weights / size, 1);
    *line = (delay_line){line->count + 1,
                         line->weights + information,
                         line->times + information * time,
                         line->squares + information * time * time,
                         line->delays + delay,
                         line->products + delay * time};
}

/* The line need not pass through 0, since the error of the pilots' channel looks like a delay. */
static double clock_of(const delay_line *line)
{
    if (!(line->weights > 0))
        return 0;
    const double weights = line->weights * (1 + training_worth / line->count);
    const double spread = line->squares - line->times * line->times / weights;
    const double clock = (line->products - line->times * line->delays / weights) /
                         (spread + 1 / (usual_clock * usual_clock));
    return fmin(fmax(clock, -most_clock), most_clock);
}

/* Σ conj(look)·next look, over the symbols from `first` to `end`. */
static double complex phase_steps(const mimosm_wifi_receiver *rx, size_t first, size_t end)
{
    double complex sum = 0;
    for (size_t s = first + 1; s < end; s++)
        sum += conj(rx->fit.observations[s]) * rx->fit.observations[s + 1];
    return sum / 4;
}

/* Noise, silence and another frame's symbols have no steady phase on our pilots. */
static bool has_pilots(const mimosm_wifi_receiver *rx, size_t first, size_t end)
{
    double expected = 0;
    for (size_t s = first + 1; s < end; s++) {
        const float *w = rx->pilots[s].weights;
        const double signal = w[0] + w[1] + w[2] + w[3];
        expected +=
            signal * rx->pilots[s].energy * signal / (signal + WIFI_PILOTS * (double)rx->n_rx);
    }
    return cabs(phase_steps(rx, first, end)) > least_coherence * expected;
}

/* The windows move with the clock as its estimate grows. Returns the symbols up to a loss. */
static size_t follow_clock(mimosm_wifi_receiver *rx, size_t symbols, double *clock)
{
    const int base = rx->layout.guard < WIFI_GUARD ? short_guard_shift(rx, symbols) : 0;
    delay_line line = {0};
    size_t heard = 0;
    for (size_t first = 0; first < symbols; first += WIFI_RUN) {
        const size_t end = first + WIFI_RUN < symbols ? first + WIFI_RUN : symbols;
        const int shift = base - (int)lrint(*clock * rx->times[first + 1]);
        delay_line longer = line;
        mimosm_wifi_load_symbols(rx, body_of(rx, first) + shift, period_of(rx), first, end - first);
        for (size_t s = first; s < end; s++) {
            match_pilots(rx, s, shift);
            look_at(rx, s, *clock, &longer);
        }
        if (has_pilots(rx, first, end)) {
            heard = end;
            line = longer;
            *clock = clock_of(&line);
        } else if (end - heard >= (size_t)LOST_RUNS * WIFI_RUN) {
            return heard ? heard + WIFI_RUN : 0;
        }
    }
    return symbols;
}

/* Returns the frequency that was left, in radians per sample. */
static double follow_phase(mimosm_wifi_receiver *rx, size_t symbols)
{
    /* The fit's own search for the frequency narrows as a frame grows long. */
    const double coarse =
        symbols < LONG_FRAME ? 0 : carg(phase_steps(rx, 0, symbols)) / (double)period_of(rx);
    const double complex step = cexp(-I * coarse * (double)period_of(rx));
    double complex back = cexp(-I * coarse * rx->times[1]);
    rx->fit.count = symbols + 1;
    rx->fit.observations[0] = training_worth * cabs(rx->fit.observations[1]);
    for (size_t s = 1; s <= symbols; s++, back *= step)
        rx->fit.observations[s] *= back;
    const double rate = coarse + mimosm_fit_phase(&rx->fit, rx->phases);
    for (size_t s = 1; s <= symbols; s++) {
        const double turns = (rx->phases[s] + coarse * rx->times[s]) / (2 * M_PI);
        rx->drifts[s - 1].phase = (float)(turns - rint(turns));
    }
    return rate;
}

/* A gain that changed after the legacy training shows in the first pilots, as another noise or
 * another amplitude. So does distortion, which is alike in both periods of that training. Either
 * counts only beyond what chance explains. */
static void correct_levels(mimosm_wifi_receiver *rx, size_t symbols)
{
    const size_t used = symbols < WIFI_RUN ? symbols : WIFI_RUN;
    const double count = (double)(used * WIFI_PILOTS - 1);
    double sent[WIFI_RX] = {0}, match[WIFI_RX] = {0}, energy[WIFI_RX] = {0};
    for (size_t s = 0; s < used; s++) {
        const mimosm_complex back = cexpf(-2 * (float)M_PI * I * rx->drifts[s].phase);
        mimosm_complex ramp[WIFI_PILOTS];
        fill_ramp(rx->drifts[s].late, ramp);
        for (size_t pilot = 0; pilot < WIFI_PILOTS; pilot++) {
            for (size_t r = 0; r < rx->n_rx; r++) {
                const double complex e = rx->expected[s % WIFI_PILOTS][pilot][r],
                                     y = received(rx, r, s, pilot) * back * ramp[pilot];
                sent[r] += creal(conj(e) * e);
                match[r] += creal(conj(e) * y);
                energy[r] += creal(conj(y) * y);
            }
        }
    }
    for (size_t r = 0; r < rx->n_rx; r++) {
        if (!(match[r] > 0))
            continue;
        const double gain = match[r] / sent[r],
                     noise = fmax(energy[r] - gain * match[r], 1e-6 * energy[r]) / count;
        const bool new_gain =
            (gain - 1) * (gain - 1) > 0.01 + 8 * fmax(noise, 1) * (double)used / sent[r];
        if (fabs(log(noise)) > 3 / sqrt(count))
            rx->corrections[r] = (float)(1 / sqrt(noise));
        for (size_t a = 0; a < rx->layout.n_tx; a++)
            rx->condition(wifi_link(rx, r, a), wifi_link(rx, r, a), WIFI_FFT, 0,
                          rx->corrections[r] * (new_gain ? (float)gain : 1), INFINITY);
    }
}

size_t mimosm_wifi_track(mimosm_wifi_receiver *rx, size_t symbols)
{
    const wifi_layout *layout = &rx->layout;
    const double origin = layout->ht ? WIFI_HT_LTF + WIFI_GUARD +
                                           WIFI_SYMBOL * (double)(layout->training_symbols - 1) / 2
                                     : WIFI_LTF_BODY + WIFI_FFT / 2.;
    for (size_t s = 0; s < symbols; s++)
        rx->times[s + 1] = (double)body_of(rx, s) - origin;
    follow_dc(rx, symbols);
    if (layout->ht)
        mimosm_wifi_estimate_ht(rx, 0);
    expect_pilots(rx);
    double clock = 0;
    symbols = follow_clock(rx, symbols, &clock);
    if (!symbols)
        return 0;
    for (size_t s = 0; s < symbols; s++)
        look_at(rx, s, clock, &(delay_line){0});
    const double rate = follow_phase(rx, symbols);
    rx->frame.clock_ppm = 1e6 * clock;
    rx->frame.frequency_offset += rate / (2 * M_PI) * MIMOSM_WIFI_SAMP_RATE;
    /* A phase that turns during the HT-LTF mixes the streams. Below this, that is under −46 dB. */
    const double harmless_turn = 0.01;
    if (layout->n_tx > 1 && fabs(rate) * WIFI_SYMBOL > harmless_turn)
        mimosm_wifi_estimate_ht(rx, rate);
    correct_levels(rx, symbols);
    return symbols;
}
