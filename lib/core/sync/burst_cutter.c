/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/check.h"
#include "base/samples.h"
#include "channel/frequency_shift_private.h"
#include "sync/burst_format_private.h"

#include <gnuradio/mimosm/core/burst_cutter.h>

#include <complex.h>
#include <volk/volk.h>

/* The DC is a mean of blocks. A block must fit a short pause, and still show its own variance. */
enum { BLOCK = 32 };
/* In variances of an estimate: from where it counts as DC and not as the signal's own mean, and
 * from where the burst's DC counts as different from that around it, as after a step of the gain.
 */
static const double significant = 4, different = 25;
/* Of a block, against the training's power of 1: below this lies only rounding. */
static const double least_variance = 1e-9;

/* A burst has ended once the logarithms by which its symbols fall short add up to this. One symbol
 * of noise does that from an SNR of 8 dB on, and the data's own fluctuation never does. */
static const double enough_shortfall = 1;
/* Against the burst's level: a symbol above the first is another signal's, and a stretch below the
 * second is a pause. */
static const double foreign = 2.5, pause = 1.0 / 16;
enum { LEAST_PAUSE = 8 };   /* samples; fewer would be that quiet by chance */
enum { LEVEL_SYMBOLS = 8 }; /* the time constant of that level, which follows slow fading */

struct mimosm_burst_cutter {
    mimosm_pool pool;
    const mimosm_burst_format *format;
    size_t n_rx;
    size_t block;    /* samples, of which BLOCK are independent */
    double crowding; /* by how much the signal's density exceeds that of white noise of its power */
    mimosm_complex *scratch; /* one block */
    mimosm_condition_fn *condition;
    mimosm_sum_fn *sum;
    mimosm_rotate_fn *rotate;
};

mimosm_burst_cutter *mimosm_burst_cutter_create(const mimosm_burst_format *format, int n_rx,
                                                mimosm_error *error)
{
    mimosm_isa_id isa;
    if (!mimosm_check_given(error, "format", format) ||
        !mimosm_check_int(error, "the fft_size of format", format->values.fft_size, 1, INT32_MAX) ||
        !mimosm_check_antennas(error, "n_rx", n_rx) || !mimosm_choose_isa(&isa, error))
        return NULL;
    mimosm_burst_cutter *cutter = mimosm_object_create(sizeof *cutter, error);
    if (!cutter)
        return NULL;
    cutter->format = format;
    cutter->n_rx = (size_t)n_rx;
    cutter->crowding = (double)format->period / format->bins;
    cutter->block = BLOCK * (size_t)lround(cutter->crowding);
    cutter->scratch = mimosm_pool_alloc(&cutter->pool, cutter->block, sizeof *cutter->scratch);
    cutter->condition = PICK_KERNEL(mimosm_condition, isa);
    cutter->sum = PICK_KERNEL(mimosm_sum, isa);
    cutter->rotate = PICK_KERNEL(mimosm_rotate, isa);
    if (mimosm_pool_ok(&cutter->pool, error))
        return cutter;
    mimosm_burst_cutter_destroy(cutter);
    return NULL;
}

/* A mean in which each term has the inverse of its variance as its weight. */
typedef struct {
    double complex sum;
    double weight;
} weighted_mean;

static weighted_mean mean_of(const mimosm_burst_cutter *cutter, const mimosm_complex *x,
                             size_t samples, float gain)
{
    weighted_mean found = {0};
    const size_t block = cutter->block;
    for (size_t first = 0; first + block <= samples; first += block) {
        float energy;
        cutter->condition(x + first, cutter->scratch, block, 0, gain, INFINITY);
        const mimosm_complex mean = cutter->sum(cutter->scratch, block, &energy) / (float)block;
        if (!(energy > 0))
            continue; /* padding or a gap, which knows nothing of the receiver */
        cutter->condition(cutter->scratch, cutter->scratch, block, mean, 1, INFINITY);
        cutter->sum(cutter->scratch, block, &energy);
        const double weight =
            (double)block / cutter->crowding / fmax(energy / (double)block, least_variance);
        found.sum += weight * mean;
        found.weight += weight;
    }
    return found;
}

/* The burst has a mean of its own: the subcarrier that the offset has moved to 0 Hz. To take that
 * out would cost more than the noise does at a high SNR. So the pauses around it count most. */
static mimosm_complex dc_of(const mimosm_burst_cutter *cutter, const mimosm_complex *x,
                            size_t samples, size_t first, size_t length, float gain)
{
    const size_t end = first + length;
    const weighted_mean own = mean_of(cutter, x + first, length, gain),
                        sides[] = {mean_of(cutter, x + first % cutter->block,
                                           first - first % cutter->block, gain),
                                   mean_of(cutter, x + end, samples - end, gain)};
    if (!(own.weight > 0))
        return 0;
    weighted_mean all = own;
    for (size_t side = 0; side < 2; side++) {
        const weighted_mean *other = &sides[side];
        if (other->weight > 0 && pow(cabs(other->sum / other->weight - own.sum / own.weight), 2) <
                                     different * (1 / own.weight + 1 / other->weight))
            all = (weighted_mean){all.sum + other->sum, all.weight + other->weight};
    }
    const double complex dc = all.sum / all.weight;
    const double doubt = significant / (pow(cabs(dc), 2) * all.weight);
    return doubt < 1 ? (mimosm_complex)(dc * (1 - doubt * doubt) / gain) : 0;
}

bool mimosm_burst_cutter_cut(const mimosm_burst_cutter *cutter, const mimosm_complex *const *rx,
                             size_t samples, const mimosm_burst *burst, mimosm_complex *const *out,
                             size_t length, mimosm_error *error)
{
    if (!mimosm_check_int(error, "length", (int64_t)length, 0, (int64_t)samples) ||
        !mimosm_check_int(error, "first", burst->first, 0, (int64_t)(samples - length)) ||
        !mimosm_check_real(error, "power", burst->power, 1e-60, 1e60) ||
        !mimosm_check_real(error, "frequency_offset (cycles per sample)", burst->frequency_offset,
                           -0.5, 0.5))
        return false;
    const size_t first = (size_t)burst->first;
    const float gain = (float)(1 / sqrt(burst->power));
    for (size_t r = 0; r < cutter->n_rx; r++) {
        const mimosm_complex dc = dc_of(cutter, rx[r], samples, first, length, gain);
        cutter->condition(rx[r] + first, out[r], length, dc, gain, INFINITY);
        cutter->rotate(out[r], out[r], length, 0, mimosm_phase_step(-burst->frequency_offset));
    }
    return true;
}

/* The antennas' powers add up with these weights, so that the training predicts 1 for the data. */
typedef struct {
    const mimosm_burst_cutter *cutter;
    const mimosm_complex *const *rx;
    double weights[MIMOSM_MAX_ANTENNAS];
    double noise;
} power_meter;

static double power_at(const mimosm_burst_cutter *cutter, const mimosm_complex *x, size_t count)
{
    float energy;
    cutter->sum(x, count, &energy);
    return energy / (double)count;
}

static double measure(const power_meter *meter, size_t first, size_t count)
{
    double power = 0;
    for (size_t r = 0; r < meter->cutter->n_rx; r++)
        power += meter->weights[r] * power_at(meter->cutter, meter->rx[r] + first, count);
    return power;
}

/* What repeats in the training is signal. An antenna counts by its share of that, at any gain. */
static bool calibrate(power_meter *meter, size_t start)
{
    const mimosm_burst_format *format = meter->cutter->format;
    const size_t skipped = format->guard / 2, count = format->field - format->period - skipped;
    double total = 0;
    for (size_t r = 0; r < meter->cutter->n_rx; r++) {
        double signal = 0, noise = 0;
        for (size_t field = 0; field < format->n_tx; field++) {
            const mimosm_complex *x = meter->rx[r] + start + field * format->field + skipped;
            mimosm_complex product;
            volk_32fc_x2_conjugate_dot_prod_32fc_u(&product, x + format->period, x,
                                                   (unsigned)count);
            const double repeated = cabsf(product) / (double)count,
                         power = (power_at(meter->cutter, x, count) +
                                  power_at(meter->cutter, x + format->period, count)) /
                                 2;
            signal += repeated / (format->in_turn ? 1 : (double)format->n_tx);
            noise += fmax(power - repeated, 0) / (double)format->n_tx;
        }
        const double level = signal + noise, share = level > 0 ? signal / level : 0;
        meter->weights[r] = level > 0 ? share / level : 0;
        meter->noise += meter->weights[r] * noise;
        total += share;
    }
    if (!(total > 0))
        return false;
    for (size_t r = 0; r < meter->cutter->n_rx; r++)
        meter->weights[r] /= total;
    meter->noise /= total;
    return true;
}

/* The next signal may follow within a fraction of a symbol. A symbol can be quiet in places too,
 * but then its prefix and the samples that it copies are quiet alike. */
static bool starts_with_pause(const power_meter *meter, size_t symbol, double level)
{
    const mimosm_burst_format *format = meter->cutter->format;
    const size_t width = format->window / 2 > LEAST_PAUSE ? format->window / 2 : LEAST_PAUSE,
                 step = width / 4;
    for (size_t first = symbol; first + width <= symbol + format->window; first += step) {
        const double power = measure(meter, first, width);
        if (power < pause * level && power < pause * measure(meter, first + format->period, width))
            return true;
    }
    return false;
}

/* A sequential test for a change (Page 1954), so nothing after the change can undo it. */
size_t mimosm_burst_cutter_symbols(const mimosm_burst_cutter *cutter,
                                   const mimosm_complex *const *cut, size_t length,
                                   const mimosm_burst *burst)
{
    const mimosm_burst_format *format = cutter->format;
    const mimosm_pilot_grid *grid = format->grid;
    const size_t step = format->period + format->window,
                 per_symbol = grid->values.n_data /
                              (grid->symbols - (size_t)format->values.training_symbols),
                 delay = burst->start > burst->first ? (size_t)(burst->start - burst->first) : 0,
                 data = delay + format->n_tx * format->field +
                        format->values.header / per_symbol * step;
    power_meter meter = {.cutter = cutter, .rx = cut};
    if (data + 2 * step > length || !calibrate(&meter, delay))
        return 1;
    /* Transmitters differ in how strong their data is against their training. */
    double level = fmin(fmax(measure(&meter, data, step), (1 + meter.noise) / 2), 4), shortfall = 0;
    size_t symbols = 1;
    for (size_t s = 1; data + (s + 1) * step <= length && shortfall < enough_shortfall; s++) {
        if (starts_with_pause(&meter, data + s * step, level))
            break;
        const double power = measure(&meter, data + s * step, step);
        if (power > foreign * level)
            continue;
        const double midway = (level + fmin(meter.noise, level)) / 2;
        shortfall = fmax(shortfall + log(midway / fmax(power, least_variance)), 0);
        if (shortfall == 0) {
            symbols = s + 1;
            level += (power - level) / fmin((double)symbols, LEVEL_SYMBOLS);
        }
    }
    return symbols;
}

void mimosm_burst_cutter_destroy(mimosm_burst_cutter *cutter) { mimosm_object_destroy(cutter); }
