/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/samples.h"
#include "base/tables.h"
#include "sync/burst_format_private.h"

#include <gnuradio/mimosm/core/burst_shaping.h>

#include <volk/volk.h>

#include <math.h>
#include <string.h>

/* Each row of taps is aligned, and filled with zeros to whole vectors. VOLK 2.5 needs that: its dot
 * product for unaligned data loads the taps as aligned. */
enum { PHASES = 64, SPAN = MIMOSM_PULSE_SPAN, SHAPING_TAPS = 16 }; /* the first per sample */

struct mimosm_pulse_filter {
    mimosm_pool pool;
    mimosm_filtered_power_fn *filtered_power;
    size_t antennas, sps, symbols, length, n_taps;
    size_t margin;          /* zeros on either side of `padded` */
    float *shaping;         /* [sample of a symbol][SHAPING_TAPS] */
    float *matched;         /* [phase][n_taps] */
    mimosm_complex *padded; /* one antenna's burst */
    float *powers;
};

static void fill_taps(const mimosm_pulse_filter *filter, double rolloff)
{
    const double sps = (double)filter->sps;
    for (size_t phase = 0; phase < filter->sps; phase++)
        for (size_t j = phase ? 1 : 0; j <= SPAN; j++)
            filter->shaping[phase * SHAPING_TAPS + j] =
                (float)mimosm_pulse(SPAN / 2.0 - (double)j + (double)phase / sps, rolloff);
    for (size_t phase = 0; phase < PHASES; phase++)
        for (size_t j = 0; j < SPAN * filter->sps; j++)
            filter->matched[phase * filter->n_taps + j] =
                (float)(mimosm_pulse(((double)j - (double)phase / PHASES) / sps - SPAN / 2.0,
                                     rolloff) /
                        sps);
}

mimosm_pulse_filter *mimosm_pulse_filter_create(const mimosm_burst_format *format, int antennas,
                                                mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "format", format) ||
        !mimosm_check_antennas(error, "n_rx", antennas) || !mimosm_choose_isa(&isa, error))
        return NULL;
    if (!format->values.samples_per_symbol) {
        mimosm_fail(error, "format must have a single carrier; OFDM has no pulses");
        return NULL;
    }
    mimosm_pulse_filter *filter = mimosm_object_create(sizeof *filter, error);
    if (!filter)
        return NULL;
    mimosm_pool *pool = &filter->pool;
    filter->filtered_power = PICK_KERNEL(mimosm_filtered_power, isa);
    filter->antennas = (size_t)antennas;
    filter->sps = (size_t)format->values.samples_per_symbol;
    filter->symbols = format->grid->symbols;
    filter->length = format->values.length;
    filter->n_taps = mimosm_padded(SPAN * filter->sps);
    filter->margin = 4 * filter->sps + 2 * (size_t)MIMOSM_MAX_LANES;
    filter->shaping = mimosm_pool_alloc(pool, filter->sps * SHAPING_TAPS, sizeof(float));
    filter->matched = mimosm_pool_alloc(pool, PHASES * filter->n_taps, sizeof(float));
    filter->padded =
        mimosm_pool_alloc(pool, filter->length + 2 * filter->margin, sizeof(mimosm_complex));
    filter->powers = mimosm_pool_alloc(pool, filter->length, sizeof(float));
    if (!mimosm_pool_ok(pool, error)) {
        mimosm_pulse_filter_destroy(filter);
        return NULL;
    }
    fill_taps(filter, format->rolloff);
    return filter;
}

void mimosm_pulse_filter_shape(mimosm_pulse_filter *filter, const mimosm_complex *const *symbols,
                               mimosm_complex *const *samples, size_t bursts)
{
    memset(filter->padded, 0, (filter->length + 2 * filter->margin) * sizeof *filter->padded);
    for (size_t a = 0; a < filter->antennas; a++) {
        mimosm_complex *to = samples[a];
        for (size_t burst = 0; burst < bursts; burst++) {
            memcpy(filter->padded + SPAN, symbols[a] + burst * filter->symbols,
                   filter->symbols * sizeof *to);
            for (size_t s = 0; s < filter->symbols + SPAN; s++)
                for (size_t phase = 0; phase < filter->sps; phase++)
                    volk_32fc_32f_dot_prod_32fc_u(to++, filter->padded + s,
                                                  filter->shaping + phase * SHAPING_TAPS,
                                                  SHAPING_TAPS);
        }
    }
}

static const mimosm_complex *pad(const mimosm_pulse_filter *filter, const mimosm_complex *samples)
{
    memset(filter->padded, 0, filter->margin * sizeof *samples);
    return memcpy(filter->padded + filter->margin, samples, filter->length * sizeof *samples);
}

/* The line at the symbol rate, in each half of the burst. It is relative to the power there, so an
 * antenna with much noise has a small one. */
static void find_lines(const mimosm_pulse_filter *filter, const mimosm_complex *samples,
                       double complex lines[2])
{
    const size_t sps = filter->sps, half = filter->symbols / 2;
    filter->filtered_power(pad(filter, samples), filter->matched, filter->n_taps, filter->powers,
                           2 * half * sps);
    for (size_t side = 0; side < 2; side++) {
        double total = 0;
        lines[side] = 0;
        for (size_t phase = 0; phase < sps; phase++) {
            double sum = 0;
            for (size_t s = side * half; s < (side + 1) * half; s++)
                sum += filter->powers[s * sps + phase];
            total += sum;
            lines[side] += sum * cexp(2 * M_PI * I * (double)phase / (double)sps);
        }
        lines[side] = total > 0 && isfinite(total) ? lines[side] / total : 0;
    }
}

void mimosm_pulse_filter_sample(mimosm_pulse_filter *filter, const mimosm_complex *const *samples,
                                mimosm_complex *const *symbols, float *clock_ppm, size_t bursts)
{
    const double sps = (double)filter->sps, count = (double)filter->symbols;
    for (size_t burst = 0; burst < bursts; burst++) {
        double complex lines[MIMOSM_MAX_ANTENNAS][2], change = 0;
        for (size_t r = 0; r < filter->antennas; r++) {
            find_lines(filter, samples[r] + burst * filter->length, lines[r]);
            change += lines[r][1] * conj(lines[r][0]);
        }
        const double drift = carg(change) / (M_PI * count); /* symbols per symbol */
        for (size_t r = 0; r < filter->antennas; r++) {
            /* The training's end of the burst is the one that the detector has timed. */
            const double complex early = lines[r][0] + lines[r][1] * cexp(-I * carg(change));
            const double first = carg(early) / (2 * M_PI) - drift * count / 4;
            pad(filter, samples[r] + burst * filter->length);
            for (size_t s = 0; s < filter->symbols; s++) {
                const size_t place =
                    (size_t)(((first + (double)s * (1 + drift)) * sps + (double)filter->margin) *
                                 PHASES +
                             0.5);
                volk_32fc_32f_dot_prod_32fc_u(
                    symbols[r] + burst * filter->symbols + s, filter->padded + place / PHASES,
                    filter->matched + place % PHASES * filter->n_taps, (unsigned)filter->n_taps);
            }
        }
        if (clock_ppm)
            clock_ppm[burst] = (float)(-1e6 * drift);
    }
}

void mimosm_pulse_filter_destroy(mimosm_pulse_filter *filter) { mimosm_object_destroy(filter); }
