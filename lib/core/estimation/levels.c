/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/levels.h"

#include <complex.h>
#include <math.h>

enum {
    EARLY_FRAMES = 64, /* the surveys thin out over these, and are then at least so far apart */
    SURVEY_SAMPLES = 1 << 15, /* and at least so many samples, which makes their cost negligible */
    MOST_AVERAGED = 16,
    STRIKES = 4, /* a few spoilt frames are no change of level */
};

/* −ln of the chance of a false alarm: in the first frames, and for each later one. */
static const double early_rarity = 9.2, late_rarity = 20.7;
/* Powers over those expected. Between the two, a wrong gain costs little. */
static const double low_gain = 0.03, high_gain = 100;
static const double usual_gain = 10; /* within this factor, the statistics come into force again */
static const double noise_ratio = 3; /* between antennas; below it, whitening gains little */
static const double step = 1.5;      /* a smaller change is not worth new tables */
static const double usual_snr = 100;
static const double least_share = 1e-12; /* of the strongest antenna's power: below it is silence */
static const double rounding = 1e-6;     /* of an antenna's power: less noise cannot be measured */

/* The mean of `count` unit exponentials is outside these with a chance below exp(−rarity). Both
 * follow from Chernoff's bound. */
static double lowest(double count, double rarity)
{
    const double x = rarity / count;
    return fmax(exp(-1 - x), 1 - sqrt(2 * x));
}

static double highest(double count, double rarity)
{
    const double x = rarity / count;
    return 1 + sqrt(2 * x) + x;
}

/* (tr R)² / tr R², for the correlation weighted by these powers. */
static double effective_rank(size_t n, const double complex *correlation, const double *powers)
{
    double trace = 0, squares = 0;
    for (size_t i = 0; i < n; i++)
        trace += powers[i];
    for (size_t i = 0; i < n * n; i++)
        squares += powers[i / n] * powers[i % n] * creal(correlation[i] * conj(correlation[i]));
    return trace * trace / squares;
}

void mimosm_levels_expect(mimosm_levels *levels, const mimosm_pilot_grid *grid,
                          const mimosm_channel_stats *const *models, size_t count)
{
    const size_t n_tx = grid->n_tx, n_rx = (size_t)mimosm_channel_stats_get(models[0])->n_rx;
    double sent = 0;
    for (size_t i = 0; i < grid->values.n_pilots * n_tx; i++) {
        const double complex x =
            mimosm_pilot_at(grid, grid->values.pilot_elements[i / n_tx])[i % n_tx];
        sent += creal(x * conj(x)) / (double)grid->values.n_pilots;
    }
    levels->grid = grid;
    levels->n_rx = n_rx;
    levels->tx_rank = levels->rx_rank = INFINITY;
    for (size_t r = 0; r < n_rx; r++)
        levels->expected[r] = 0;
    for (size_t i = 0; i < count; i++) {
        const mimosm_channel_stats_values *stats = mimosm_channel_stats_get(models[i]);
        const double scatter = 1 / (1 + stats->k_factor);
        double rows[MIMOSM_MAX_ANTENNAS] = {0};
        for (size_t r = 0; r < n_rx; r++) {
            const double *powers = stats->link_powers + r * n_tx;
            for (size_t a = 0; a < n_tx; a++) {
                const double complex los = stats->los[r * n_tx + a];
                rows[r] += scatter * powers[a] + (1 - scatter) * creal(los * conj(los));
            }
            levels->expected[r] += sent * rows[r] / (double)(n_tx * count);
            levels->tx_rank = fmin(levels->tx_rank, effective_rank(n_tx, stats->tx_corr, powers));
        }
        levels->rx_rank = fmin(levels->rx_rank, effective_rank(n_rx, stats->rx_corr, rows));
    }
}

static void trust_statistics(mimosm_levels *levels)
{
    levels->adapted = false;
    levels->common = 1;
    for (size_t r = 0; r < MIMOSM_MAX_ANTENNAS; r++)
        levels->gains[r] = levels->units[r] = 1;
}

void mimosm_levels_reset(mimosm_levels *levels)
{
    levels->due = levels->surveys = 0;
    levels->strikes = levels->averaged = 0;
    trust_statistics(levels);
}

static double largest_of(const double *values, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, values[i]);
    return largest;
}

bool mimosm_levels_measure(mimosm_levels *levels, uint64_t frame, const mimosm_complex *const *rx,
                           size_t first, mimosm_pilot_powers *powers)
{
    const mimosm_pilot_grid_values *grid = &levels->grid->values;
    double total = 0;
    for (size_t r = 0; r < levels->n_rx; r++) {
        double sum = 0;
        for (size_t p = 0; p < grid->n_pilots; p++) {
            const double complex y = rx[r][first + grid->pilot_elements[p]];
            sum += creal(y) * creal(y) + cimag(y) * cimag(y);
        }
        total += sum;
        powers->energy[r] = sum / (double)grid->n_pilots;
        powers->quiet[r] = 0;
    }
    powers->pilots = (double)grid->n_pilots;
    powers->modes = 0;
    levels->due = frame + 1;
    const double least = least_share * largest_of(powers->energy, levels->n_rx);
    for (size_t r = 0; r < levels->n_rx; r++)
        powers->energy[r] = fmax(powers->energy[r], least);
    return total > 1e-30 && total < 1e30; /* the kernels work in float */
}

/* The most of an antenna's energy that noise can account for. */
static double most_noise(const mimosm_levels *levels, const mimosm_pilot_powers *powers, size_t r,
                         double unit, double rarity)
{
    const double spread = highest(powers->pilots, rarity);
    if (levels->noise)
        return spread * fmax(levels->noise[r] * unit, powers->modes > 0 ? powers->quiet[r] : 0);
    return powers->modes > 0 ? spread * powers->quiet[r] / lowest(powers->modes, rarity) : INFINITY;
}

/* Whether `powers` are far from the levels in force, or with `nominal` from the statistics. */
static bool is_far(const mimosm_levels *levels, const mimosm_pilot_powers *powers, bool nominal,
                   double rarity)
{
    const double n_rx = (double)levels->n_rx;
    const double fade = fmin(low_gain, lowest(levels->tx_rank, rarity + log(n_rx)));
    double mean = 0, quietest = INFINITY, noisiest = 0;
    for (size_t r = 0; r < levels->n_rx; r++) {
        const double expected = levels->expected[r] * (nominal ? 1 : levels->gains[r]);
        const double unit = nominal ? 1 : levels->units[r] / levels->common;
        const double energy = powers->energy[r];
        if (energy < fade * expected ||
            (energy > high_gain * expected &&
             energy > high_gain * expected + most_noise(levels, powers, r, unit, rarity)))
            return true;
        mean += energy / expected / n_rx;
        quietest = fmin(quietest, powers->quiet[r] / unit);
        noisiest = fmax(noisiest, powers->quiet[r] / unit);
    }
    if (!levels->noise && powers->modes > 0 &&
        noisiest * lowest(powers->modes, rarity) >
            noise_ratio * quietest * highest(powers->modes, rarity))
        return true;
    return mean < low_gain && mean < lowest(levels->tx_rank * levels->rx_rank, rarity);
}

bool mimosm_levels_need_modes(const mimosm_levels *levels, const mimosm_pilot_powers *powers)
{
    return !levels->noise || levels->adapted || is_far(levels, powers, true, early_rarity);
}

static bool is_nearer(double value, double first, double second)
{
    return fabs(log(value / first)) < fabs(log(value / second));
}

/* A given noise variance may be that of the samples as they are, or that of the signal model, so
 * that it must be scaled with them. `whole` is the gain of all antennas if they are all far off. */
static bool noise_scales(const mimosm_levels *levels, size_t r, double gain, double whole)
{
    const mimosm_pilot_powers *mean = &levels->mean;
    const double noise = levels->noise[r];
    if (noise == 0 || mean->energy[r] < low_gain * noise)
        return true;
    if (mean->modes > 1)
        return is_nearer(mean->quiet[r], noise * gain, noise);
    return is_nearer(usual_snr, levels->expected[r] / noise, whole * levels->expected[r] / noise);
}

/* Each antenna's gain, and its noise over the given one, or over the mean if none is given. */
static void estimate(const mimosm_levels *levels, double *gains, double *noises)
{
    const mimosm_pilot_powers *mean = &levels->mean;
    const size_t n_rx = levels->n_rx;
    double whole = 0, quiet = 0, least = INFINITY;
    for (size_t r = 0; r < n_rx; r++) {
        gains[r] = mean->energy[r] / levels->expected[r];
        least = fmin(least, gains[r]);
        whole += gains[r] / (double)n_rx;
        quiet += mean->quiet[r] / (double)n_rx;
    }
    if (least < usual_gain && largest_of(gains, n_rx) > 1 / usual_gain)
        whole = 1;
    const double silence = 2 * least_share * largest_of(mean->energy, n_rx);
    for (size_t r = 0; r < n_rx; r++) {
        const double energy = mean->energy[r];
        const double noise = levels->noise ? levels->noise[r] : mean->quiet[r];
        if (levels->noise && energy > silence && noise_scales(levels, r, gains[r], whole)) {
            gains[r] = noises[r] = energy / (levels->expected[r] + noise);
            continue;
        }
        gains[r] = fmax(energy - noise, energy / usual_gain) / levels->expected[r];
        noises[r] = levels->noise || mean->modes == 0 ? 1 : noise / quiet;
    }
}

static bool within(double ratio, double factor) { return ratio < factor && ratio * factor > 1; }

static bool are_usual(const double *gains, size_t count)
{
    for (size_t r = 0; r < count; r++)
        if (!within(gains[r], usual_gain))
            return false;
    return true;
}

/* Puts in force what `mean` shows. Returns true if that is a change. */
static bool follow(mimosm_levels *levels)
{
    const size_t n_rx = levels->n_rx;
    double gains[MIMOSM_MAX_ANTENNAS], noises[MIMOSM_MAX_ANTENNAS], common = 0;
    estimate(levels, gains, noises);
    if (levels->adapted && are_usual(gains, n_rx) &&
        !is_far(levels, &levels->mean, true, early_rarity / 2)) {
        trust_statistics(levels);
        return true;
    }
    bool changed = !levels->adapted;
    for (size_t r = 0; r < n_rx; r++) {
        common += gains[r] / noises[r] / (double)n_rx;
        changed |= !within(gains[r] / levels->gains[r], step) ||
                   !within(noises[r] * levels->common / levels->units[r], step);
    }
    if (!changed)
        return false;
    levels->adapted = true;
    levels->common = common;
    for (size_t r = 0; r < n_rx; r++) {
        levels->gains[r] = gains[r];
        levels->units[r] = noises[r] * common;
    }
    return true;
}

static void add_to_mean(mimosm_levels *levels, const mimosm_pilot_powers *powers)
{
    mimosm_pilot_powers *mean = &levels->mean;
    if (powers->modes > 0 && mean->modes == 0)
        levels->averaged = 0;
    levels->averaged += levels->averaged < MOST_AVERAGED;
    const double share = 1.0 / levels->averaged;
    for (size_t r = 0; r < levels->n_rx; r++) {
        mean->energy[r] = (1 - share) * mean->energy[r] + share * powers->energy[r];
        if (powers->modes > 0 || levels->averaged == 1)
            mean->quiet[r] = (1 - share) * mean->quiet[r] + share * powers->quiet[r];
    }
    mean->pilots = levels->averaged * powers->pilots;
    if (powers->modes > 0 || levels->averaged == 1)
        mean->modes = levels->averaged * powers->modes;
}

/* A silent antenna counts as the noisiest, so that it gets no weight. */
static void limit_quiet(size_t n_rx, mimosm_pilot_powers *powers)
{
    const double strongest = largest_of(powers->energy, n_rx);
    const double noisiest = fmax(largest_of(powers->quiet, n_rx), rounding * strongest);
    for (size_t r = 0; r < n_rx; r++)
        powers->quiet[r] = powers->energy[r] > least_share * strongest
                               ? fmax(powers->quiet[r], rounding * powers->energy[r])
                               : noisiest;
}

bool mimosm_levels_update(mimosm_levels *levels, uint64_t frame, mimosm_pilot_powers *powers)
{
    const bool early = levels->surveys < MOST_AVERAGED && frame < EARLY_FRAMES;
    const double rarity = early || levels->adapted || !levels->surveys ? early_rarity : late_rarity;
    limit_quiet(levels->n_rx, powers);
    const bool far = is_far(levels, powers, false, rarity);
    const bool at_once = levels->adapted || !levels->surveys;
    levels->surveys++;
    levels->strikes = far ? levels->strikes + (levels->strikes < STRIKES) : 0;
    if (far && !at_once && levels->strikes < STRIKES)
        return false;
    if (far)
        levels->averaged = 0;
    add_to_mean(levels, powers);
    if (far || levels->adapted || (!levels->noise && is_far(levels, &levels->mean, true, rarity)))
        return follow(levels);
    const uint64_t apart = SURVEY_SAMPLES / levels->grid->values.size;
    levels->due = early ? 2 * frame + 1 : frame + (apart > EARLY_FRAMES ? apart : EARLY_FRAMES);
    return false;
}

double mimosm_levels_amplitude(const mimosm_levels *levels, size_t r)
{
    return sqrt(levels->gains[r] / levels->units[r]);
}

const double *mimosm_levels_odd_gains(const mimosm_levels *levels)
{
    return are_usual(levels->gains, levels->n_rx) ? NULL : levels->gains;
}
