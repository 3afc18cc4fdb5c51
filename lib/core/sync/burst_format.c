/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sync/burst_format_private.h"

#include "base/check.h"
#include "frame/gold.h"

#include <string.h>

/* The grid while it is drawn. */
typedef struct {
    mimosm_pool pool;
    size_t n_tx, width;
    double complex *pilots;
    uint8_t *mask;
} draft;

static bool begin(mimosm_burst_format *format, draft *d, size_t symbols, size_t width,
                  mimosm_error *error)
{
    if (!mimosm_check_grid_size(error, (int)format->n_tx, (int64_t)symbols, (int64_t)width))
        return false;
    d->n_tx = format->n_tx;
    d->width = width;
    d->pilots = mimosm_pool_alloc(&d->pool, symbols * width * d->n_tx, sizeof *d->pilots);
    d->mask = mimosm_pool_alloc(&d->pool, symbols, width);
    format->field = format->guard + format->repeats * format->period;
    format->times = mimosm_pool_alloc(&format->pool, symbols, sizeof *format->times);
    format->spectra = mimosm_pool_alloc(&format->pool, d->n_tx * d->n_tx * format->period,
                                        sizeof *format->spectra);
    return mimosm_pool_ok(&d->pool, error) && mimosm_pool_ok(&format->pool, error);
}

static double complex *pilot_at(const draft *d, size_t symbol, size_t subcarrier)
{
    return d->pilots + (symbol * d->width + subcarrier) * d->n_tx;
}

static bool finish(mimosm_burst_format *format, const draft *d, size_t symbols, const int *bins,
                   mimosm_error *error)
{
    const mimosm_pilot_grid_config config = {(int)d->n_tx,
                                             (int)symbols,
                                             (int)d->width,
                                             d->pilots,
                                             d->mask,
                                             bins ? 1 / (double)format->period : 0,
                                             1,
                                             bins,
                                             1,
                                             MIMOSM_FREQUENCY_FIRST};
    format->values.grid = format->grid = mimosm_pilot_grid_create(&config, error);
    if (!format->grid)
        return false;
    format->values.n_tx = (int)d->n_tx;
    format->values.max_length = format->values.length;
    format->values.payload = format->grid->values.n_data - format->values.header;
    const size_t searched = format->lead + 2 * d->n_tx * format->field;
    format->values.least_padding =
        searched > format->values.length ? searched - format->values.length : 0;
    double sum = 0, squares = 0;
    for (size_t bin = 0; bin < format->period; bin++) {
        const double power = pow(cabs(format->spectra[bin]), 2);
        sum += power;
        squares += power * power;
    }
    format->bins = sum * sum / squares;
    return true;
}

static bool check_values(mimosm_error *error, const char *name, const double complex *values,
                         size_t count)
{
    for (size_t i = 0; values && i < count; i++)
        if (!(cabs(values[i]) >= 1e-3 && cabs(values[i]) <= 1e3))
            return mimosm_fail(
                error,
                "each value of %s must have a magnitude from 0.001 to 1000, but number %zu has %g",
                name, i, cabs(values[i]));
    return true;
}

static size_t place_of(const mimosm_ofdm_burst *config, int bin)
{
    size_t k = 0;
    while (k < config->n_subcarriers && (config->subcarriers[k] - bin) % config->fft_size != 0)
        k++;
    return k;
}

static bool check_ofdm(const mimosm_ofdm_burst *c, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", c) ||
        !mimosm_check_int(error, "n_tx", c->n_tx, 1, MIMOSM_MAX_BURST_ANTENNAS) ||
        !mimosm_check_int(error, "fft_size", c->fft_size, 32, 4096) ||
        !mimosm_check_int(error, "prefix", c->prefix, 4, c->fft_size / 2) ||
        !mimosm_check_int(error, "guard", c->guard, c->prefix, c->fft_size) ||
        !mimosm_check_int(error, "repeats", c->repeats, 2, 16) ||
        !mimosm_check_int(error, "header_symbols", c->header_symbols, 0, 64) ||
        !mimosm_check_int(error, "data_symbols", c->data_symbols, 1,
                          1024 - c->n_tx * c->repeats - c->header_symbols) ||
        !mimosm_check_int(error, "the number of subcarriers", (int64_t)c->n_subcarriers, 12,
                          c->fft_size) ||
        !mimosm_check_given(error, "subcarriers", c->subcarriers) ||
        !mimosm_check_int(error, "the number of pilots", (int64_t)c->n_pilots, 2,
                          (int64_t)c->n_subcarriers - 1) ||
        !mimosm_check_given(error, "pilots", c->pilots) ||
        !check_values(error, "pilot_values", c->pilot_values, c->n_pilots) ||
        !check_values(error, "training", c->training, c->n_subcarriers))
        return false;
    for (size_t k = 0; k < c->n_subcarriers; k++)
        if (!mimosm_check_int(error, "subcarriers, which must rise,", c->subcarriers[k],
                              k ? c->subcarriers[k - 1] + 1 : -c->fft_size / 2,
                              (c->fft_size - 1) / 2))
            return false;
    for (size_t i = 0; i < c->n_pilots; i++) {
        if (!mimosm_check_int(error, "pilots", c->pilots[i], -c->fft_size / 2, c->fft_size - 1))
            return false;
        if (place_of(c, c->pilots[i]) == c->n_subcarriers)
            return mimosm_fail(error, "pilots has the bin %d, which is not among the subcarriers",
                               c->pilots[i]);
        for (size_t j = 0; j < i; j++)
            if ((c->pilots[i] - c->pilots[j]) % c->fft_size == 0)
                return mimosm_fail(error, "pilots has the bin %d twice", c->pilots[i]);
    }
    return true;
}

/* Antennas that send at once each get a sequence of their own across the band. With one sequence
 * they would form a beam, and some receivers would sit in its null. */
static void put_training(mimosm_burst_format *format, const draft *d, const mimosm_ofdm_burst *c,
                         gold *phases)
{
    const size_t n = d->n_tx;
    for (size_t k = 0; k < d->width; k++) {
        double complex own[MIMOSM_MAX_BURST_ANTENNAS];
        for (size_t a = 0; a < n; a++)
            own[a] = a ? gold_symbol(phases) : 1;
        for (size_t field = 0; field < n; field++) {
            const double complex value = c->training ? c->training[k] : gold_symbol(phases);
            for (size_t a = 0; a < n; a++) {
                const double complex sent =
                    value / sqrt((double)n) *
                    (c->in_turn ? (double)(a == field)
                                : own[a] * cexp(-2 * M_PI * I * (double)(a * field) / (double)n));
                format->spectra[(field * n + a) * format->period +
                                (size_t)(c->subcarriers[k] + c->fft_size) % format->period] =
                    (mimosm_complex)sent;
                for (size_t copy = 0; copy < format->repeats; copy++)
                    pilot_at(d, field * format->repeats + copy, k)[a] = sent;
            }
        }
    }
}

static bool build_ofdm(mimosm_burst_format *format, draft *d, const mimosm_ofdm_burst *c,
                       mimosm_error *error)
{
    format->n_tx = (size_t)c->n_tx;
    format->period = (size_t)c->fft_size;
    format->guard = (size_t)c->guard;
    format->repeats = (size_t)c->repeats;
    format->window = (size_t)c->prefix;
    format->in_turn = c->in_turn && c->n_tx > 1;
    format->centre = format->window / 2;
    const size_t training = format->n_tx * format->repeats,
                 symbols = training + (size_t)(c->header_symbols + c->data_symbols);
    int *prefixes = mimosm_pool_alloc(&format->pool, symbols, sizeof *prefixes);
    if (!begin(format, d, symbols, c->n_subcarriers, error))
        return false;
    for (size_t i = 0; c->pilot_values && i < c->n_pilots; i++)
        format->steady_pilot_power =
            fmax(format->steady_pilot_power, pow(cabs(c->pilot_values[i]), 2));
    gold phases = gold_start(2, 0);
    put_training(format, d, c, &phases);
    memset(d->mask + training * d->width, 1, (symbols - training) * d->width);
    mimosm_burst_format_values *values = &format->values;
    *values = (mimosm_burst_format_values){.training_symbols = (int)training,
                                           .header = (size_t)c->header_symbols *
                                                     (c->n_subcarriers - c->n_pilots),
                                           .fft_size = c->fft_size,
                                           .prefixes = prefixes};
    for (size_t s = 0; s < symbols; s++) {
        prefixes[s] = s >= training ? c->prefix : s % format->repeats ? 0 : c->guard;
        values->length += (size_t)(prefixes[s] + c->fft_size);
        format->times[s] = (double)values->length - c->fft_size / 2.0;
        for (size_t i = 0; s >= training && i < c->n_pilots; i++) {
            const size_t k = place_of(c, c->pilots[i]);
            d->mask[s * d->width + k] = 0;
            for (size_t a = 0; a < d->n_tx; a++)
                pilot_at(d, s, k)[a] =
                    (c->pilot_values ? c->pilot_values[i] : gold_symbol(&phases)) / sqrt(c->n_tx);
        }
    }
    return finish(format, d, symbols, c->subcarriers, error);
}

static double root_raised_cosine(double time, double rolloff)
{
    const double edge = 4 * rolloff * time;
    return (sin(M_PI * time * (1 - rolloff)) + edge * cos(M_PI * time * (1 + rolloff))) /
           (M_PI * time * (1 - edge * edge));
}

double mimosm_pulse(double time, double rolloff)
{
    if (fabs(time) > 1e-9 && fabs(fabs(4 * rolloff * time) - 1) > 1e-9)
        return root_raised_cosine(time, rolloff);
    /* Both singularities are removable. */
    return (root_raised_cosine(time - 1e-6, rolloff) + root_raised_cosine(time + 1e-6, rolloff)) /
           2;
}

static bool check_carrier(const mimosm_carrier_burst *c, mimosm_error *error)
{
    return mimosm_check_given(error, "config", c) &&
           mimosm_check_int(error, "n_tx", c->n_tx, 1, MIMOSM_MAX_BURST_ANTENNAS) &&
           mimosm_check_int(error, "samples_per_symbol", c->samples_per_symbol, 3, 16) &&
           mimosm_check_real(error, "rolloff", c->rolloff, 0.2, 1) &&
           mimosm_check_int(error, "header", c->header, 0, 4096) &&
           mimosm_check_int(error, "block", c->block, 2L * c->n_tx, 16384) &&
           mimosm_check_int(error, "blocks", c->blocks, 1, 16384 / c->block) &&
           mimosm_check_int(error, "period, the length of training,", c->period, 16, 256) &&
           mimosm_check_int(error, "guard", c->guard, 8, c->period) &&
           mimosm_check_int(error, "repeats", c->repeats, 2, 16) &&
           check_values(error, "training", c->training, (size_t)c->period);
}

/* One field: its symbols, and the spectrum of their pulses. */
static void put_field(mimosm_burst_format *format, const draft *d, const mimosm_carrier_burst *c,
                      size_t field, gold *phases)
{
    const size_t period = (size_t)c->period, guard = (size_t)c->guard,
                 length = guard + format->repeats * period;
    double complex symbols[256];
    double energy = 0;
    for (size_t i = 0; i < period; i++) {
        symbols[i] = c->training ? c->training[i] : gold_symbol(phases);
        energy += creal(symbols[i] * conj(symbols[i]));
    }
    for (size_t i = 0; i < length; i++)
        pilot_at(d, field * length + i, 0)[field] = symbols[(i + period - guard) % period];
    for (int bin = 1 - c->period; bin < c->period; bin++) {
        const double into_slope =
            (fabs((double)bin / c->period) - (1 - c->rolloff) / 2) / c->rolloff;
        double complex sum = 0;
        for (size_t i = 0; i < period; i++)
            sum += symbols[i] * cexp(-2 * M_PI * I * bin * (double)i / c->period);
        sum /= creal(sum * conj(sum)) + energy / 2; /* nearer to the inverse, for lower sidelobes */
        format->spectra[field * (d->n_tx + 1) * format->period +
                        (size_t)(bin + (int)format->period) % format->period] =
            (mimosm_complex)(sum * cos(M_PI_2 * fmin(fmax(into_slope, 0), 1)));
    }
}

static bool build_carrier(mimosm_burst_format *format, draft *d, const mimosm_carrier_burst *c,
                          mimosm_error *error)
{
    const size_t sps = (size_t)c->samples_per_symbol, n = (size_t)c->n_tx, block = (size_t)c->block;
    format->n_tx = n;
    format->period = sps * (size_t)c->period;
    format->guard = sps * (size_t)c->guard;
    format->repeats = (size_t)c->repeats;
    format->window = 4 * sps;
    format->lead = MIMOSM_PULSE_SPAN / 2 * sps;
    format->rolloff = c->rolloff;
    const size_t training = n * (size_t)(c->guard + c->repeats * c->period),
                 blocks_from = training + (size_t)c->header;
    const size_t symbols = blocks_from + (size_t)c->blocks * (n + block);
    if (!begin(format, d, symbols, 1, error))
        return false;
    gold phases = gold_start(2, 0);
    for (size_t field = 0; field < n; field++)
        put_field(format, d, c, field, &phases);
    for (size_t s = 0; s < symbols; s++) {
        const size_t place = s < blocks_from ? n : (s - blocks_from) % (n + block);
        format->times[s] = (double)(s * sps);
        d->mask[s] = s >= training && place >= n;
        if (place < n)
            pilot_at(d, s, 0)[place] = 1;
    }
    format->values = (mimosm_burst_format_values){.training_symbols = (int)training,
                                                  .header = (size_t)c->header,
                                                  .length = (symbols + MIMOSM_PULSE_SPAN) * sps,
                                                  .samples_per_symbol = (int)sps,
                                                  .block = c->block};
    return finish(format, d, symbols, NULL, error);
}

static mimosm_burst_format *create(const mimosm_ofdm_burst *ofdm,
                                   const mimosm_carrier_burst *carrier, mimosm_error *error)
{
    mimosm_burst_format *format = mimosm_object_create(sizeof *format, error);
    draft d = {0};
    const bool built = format && (ofdm ? build_ofdm(format, &d, ofdm, error)
                                       : build_carrier(format, &d, carrier, error));
    mimosm_pool_free(&d.pool);
    if (built)
        return format;
    mimosm_burst_format_destroy(format);
    return NULL;
}

mimosm_burst_format *mimosm_burst_format_ofdm(const mimosm_ofdm_burst *config, mimosm_error *error)
{
    return check_ofdm(config, error) ? create(config, NULL, error) : NULL;
}

mimosm_burst_format *mimosm_burst_format_single_carrier(const mimosm_carrier_burst *config,
                                                        mimosm_error *error)
{
    return check_carrier(config, error) ? create(NULL, config, error) : NULL;
}

const mimosm_burst_format_values *mimosm_burst_format_get(const mimosm_burst_format *format)
{
    return &format->values;
}

size_t mimosm_burst_format_delays(const mimosm_burst_format *format, unsigned index,
                                  double delays[MIMOSM_MAX_PATHS])
{
    /* The sample more is for the detector's whole steps. Adding a period changes no subcarrier, and
     * keeps the delays positive. */
    const double span =
        format->values.fft_size
            ? ldexp((double)format->window, (int)(index % MIMOSM_BURST_PROFILES) - 2) + 1
            : 0;
    const size_t count = (size_t)fmin(2 * span + 1, MIMOSM_MAX_PATHS);
    for (size_t i = 0; i < count; i++)
        delays[i] = (double)(format->centre + (size_t)format->values.fft_size) +
                    span * (((double)i + 0.5) / (double)count - 0.5);
    return count;
}

void mimosm_burst_format_destroy(mimosm_burst_format *format)
{
    if (format) {
        mimosm_pilot_grid_destroy(format->grid);
        mimosm_adaptive_layout_free(format->adaptive);
    }
    mimosm_object_destroy(format);
}
