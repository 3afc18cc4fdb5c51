/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_tracking.h"

#include "frame/pilot_grid_private.h"

#define HZ (1.0 / MIMOSM_LTE_SAMP_RATE)

/* Standard deviations: after the search, and of the change from one frame to the next. */
static const double first_start = 2, first_period = 15e-6 * LTE_FRAME, first_offset = 400 * HZ;
static const double start_walk = 0.05, period_walk = 0.1e-6 * LTE_FRAME, offset_walk = 10 * HZ;
static const double fading_jitter = 0.5; /* samples by which fading moves the paths' centre */
static const double largest_clock = 500e-6, largest_offset = 0.25;

/* A doubtful offset is tried in steps, and moves only for a clear gain. */
enum { OFFSET_STEPS = 4 };
static const double offset_step = 450 * HZ, clear_gain = 1.3;
static const double least_tap = 1.5; /* a tap counts by its excess over this many times the noise */
static const double heard_sigmas = 4;

void mimosm_lte_tracking_init(lte_tracking *tracking, const mimosm_pilot_grid *pilots, size_t n_rx)
{
    tracking->n_rx = n_rx;
    for (size_t port = 0; port < 2; port++) {
        for (uint32_t element = 0, n = 0; element < LTE_ELEMENTS; element++) {
            if (mimosm_pilot_at(pilots, element)[port] == 0)
                continue;
            tracking->elements[port][n] = element;
            tracking->conjugates[port][n++] =
                (mimosm_complex)conj(mimosm_pilot_at(pilots, element)[port]);
        }
    }
    const int *bins = pilots->values.config.subcarriers;
    for (int tap = 0, delay = -(LTE_TAPS / 2); tap < LTE_TAPS; tap++, delay++)
        for (size_t k = 0; k < LTE_TONES; k++)
            tracking->steering[tap][k] =
                (mimosm_complex)cexp(2 * M_PI * I * bins[k] * delay / LTE_FFT);
    mimosm_lte_tracking_restart(tracking);
}

void mimosm_lte_tracking_restart(lte_tracking *tracking)
{
    tracking->start_var = first_start * first_start;
    tracking->period_var = first_period * first_period;
    tracking->covariance = 0;
    tracking->offset_var = first_offset * first_offset;
}

void mimosm_lte_sound(const lte_tracking *tracking, const lte_rows *grid, size_t ports,
                      const lte_rows *soundings)
{
    for (size_t a = 0; a < tracking->n_rx; a++)
        for (size_t port = 0; port < ports; port++)
            for (size_t n = 0; n < LTE_PORT_PILOTS; n++)
                soundings->at[a][port * LTE_PORT_PILOTS + n] =
                    grid->at[a][tracking->elements[port][n]] * tracking->conjugates[port][n];
}

/* The impulse response that each pilot symbol shows of each link. */
typedef struct {
    size_t links;
    double energy; /* of all soundings, which is also what noise alone would give a tap */
    mimosm_complex taps[2 * LTE_MAX_RX][LTE_TAPS][LTE_PILOT_SYMBOLS];
} responses;

static void find_responses(const lte_tracking *tracking, const lte_rows *soundings, size_t ports,
                           responses *found)
{
    found->links = tracking->n_rx * ports;
    found->energy = 0;
    for (size_t link = 0; link < found->links; link++) {
        const mimosm_complex *raw = soundings->at[link / ports] + link % ports * LTE_PORT_PILOTS;
        const uint32_t *elements = tracking->elements[link % ports];
        for (size_t n = 0; n < LTE_PORT_PILOTS; n++)
            found->energy += lte_power(raw[n]);
        for (size_t tap = 0; tap < LTE_TAPS; tap++) {
            for (size_t symbol = 0, n = 0; symbol < LTE_PILOT_SYMBOLS; symbol++) {
                mimosm_complex sum = 0;
                for (; n < (symbol + 1) * LTE_PILOT_TONES; n++)
                    sum += raw[n] * tracking->steering[tap][elements[n] % LTE_TONES];
                found->taps[link][tap][symbol] = sum;
            }
        }
    }
}

typedef struct {
    double peak;          /* the strongest tap, over what noise would give */
    double delay, offset; /* what is left of them */
} measurement;

/* Adds up each tap's symbols, as if the offset were wrong by `trial`. */
static measurement measure(const responses *found, double trial)
{
    static const int symbols[LTE_PILOT_SYMBOLS] = {0, 4, 7, 11};
    mimosm_complex phasors[LTE_PILOT_SYMBOLS];
    for (size_t i = 0; i < LTE_PILOT_SYMBOLS; i++)
        phasors[i] = (mimosm_complex)cexp(-2 * M_PI * I * trial * lte_symbol_start(symbols[i]));
    double peak = 0, weights = 0, moment = 0;
    double complex change = 0;
    for (int tap = 0, delay = -(LTE_TAPS / 2); tap < LTE_TAPS; tap++, delay++) {
        double power = 0;
        double complex product = 0;
        for (size_t link = 0; link < found->links; link++) {
            const mimosm_complex *x = found->taps[link][tap];
            const mimosm_complex first = x[0] * phasors[0] + x[1] * phasors[1],
                                 second = x[2] * phasors[2] + x[3] * phasors[3];
            power += lte_power(first + second) / found->energy;
            product += second * conjf(first);
        }
        const double weight = fmax(power - least_tap, 0);
        peak = fmax(peak, power);
        weights += weight;
        moment += weight * delay;
        change += weight * product;
    }
    return (measurement){peak, weights > 0 ? moment / weights : 0,
                         trial + carg(change) / (2 * M_PI * LTE_SLOT)};
}

static double within(double value, double limit) { return fmax(-limit, fmin(value, limit)); }

static void correct(lte_tracking *t, measurement seen, double phase_var, lte_sync *sync)
{
    /* A tap is about two samples wide, and a radian of error goes with that much delay. */
    const double total = t->start_var + 4 * phase_var + fading_jitter * fading_jitter;
    const double start_gain = t->start_var / total, period_gain = t->covariance / total;
    sync->start += start_gain * seen.delay;
    sync->clock = within(sync->clock + period_gain * seen.delay / LTE_FRAME, largest_clock);
    t->period_var -= period_gain * t->covariance;
    t->start_var *= 1 - start_gain;
    t->covariance *= 1 - start_gain;

    const double radians = 2 * M_PI * LTE_SLOT;
    const double gain = t->offset_var / (t->offset_var + phase_var / (radians * radians));
    sync->offset = within(sync->offset + gain * seen.offset, largest_offset);
    t->offset_var *= 1 - gain;
}

bool mimosm_lte_tracking_update(lte_tracking *tracking, const lte_rows *soundings, size_t ports,
                                bool doubtful, lte_sync *sync)
{
    responses found;
    find_responses(tracking, soundings, ports, &found);
    if (!(found.energy > 0 && isfinite(found.energy)))
        return false;
    const measurement plain = measure(&found, 0);
    measurement best = plain;
    for (int step = -OFFSET_STEPS; doubtful && step <= OFFSET_STEPS; step++) {
        const measurement other = measure(&found, step * offset_step);
        best = other.peak > fmax(best.peak, clear_gain * plain.peak) ? other : best;
    }
    const double links = (double)found.links;
    if (!(best.peak > fmax(1 + heard_sigmas / sqrt(links), least_tap)))
        return false;
    if (best.peak > plain.peak)
        tracking->offset_var = best.offset * best.offset + first_offset * first_offset;
    correct(tracking, best, 2 / (links * (best.peak - 1)), sync);
    return true;
}

void mimosm_lte_tracking_advance(lte_tracking *tracking, lte_sync *sync)
{
    sync->start += lte_period(sync);
    tracking->start_var +=
        2 * tracking->covariance + tracking->period_var + start_walk * start_walk;
    tracking->covariance += tracking->period_var;
    tracking->period_var += period_walk * period_walk;
    tracking->offset_var += offset_walk * offset_walk;
}
