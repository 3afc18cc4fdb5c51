/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "estimation/noise_profile.h"

#include "base/tables.h"

#include <math.h>
#include <string.h>

enum { ROUNDS = 3 };
/* In deviations: from where the residuals count as growing with the age. */
static const double significant = 3;
/* Least squares on two repeats leaves half of the noise on its training, and adds half elsewhere.
 */
static const double most_understatement = 3;
/* The estimate takes up about a quarter of a spur's amplitude, and so half its power. */
static const float spur_understatement = 2;

void mimosm_noise_profile_init(mimosm_noise_profile *profile, mimosm_pool *pool,
                               const mimosm_pilot_grid *grid, size_t n_rx, size_t training)
{
    const size_t count = grid->values.n_pilots, width = grid->n_subcarriers,
                 row = mimosm_padded(count);
    *profile = (mimosm_noise_profile){
        .grid = grid,
        .n_rx = n_rx,
        .row = row,
        .columns = mimosm_pool_alloc(pool, count, sizeof(uint32_t)),
        .ages = mimosm_pool_alloc(pool, grid->symbols, sizeof(float)),
        .pilot_ages = mimosm_pool_alloc(pool, count, sizeof(float)),
        .shares = mimosm_pool_alloc(pool, width, sizeof(float)),
        .residuals = mimosm_pool_alloc(pool, n_rx * row, sizeof(float)),
        .excess = mimosm_pool_alloc(pool, n_rx * mimosm_padded(width), sizeof(float))};
    if (!mimosm_pool_ok(pool, NULL))
        return;
    for (size_t s = training; s < grid->symbols; s++)
        profile->ages[s] =
            (float)pow(((double)s - ((double)training - 1) / 2) / (double)grid->symbols, 2);
    for (size_t pilot = 0; pilot < count; pilot++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a grid has a subcarrier */
        const size_t element = grid->values.pilot_elements[pilot], s = element / width;
        profile->columns[pilot] = (uint32_t)(element % width);
        profile->pilot_ages[pilot] = profile->ages[s];
        profile->early += s < training;
        profile->shares[element % width] += s < training ? 1 : 0;
    }
    for (size_t k = 0; k < width; k++)
        profile->shares[k] = profile->shares[k] > 0 ? 1 / profile->shares[k] : 0;
}

float mimosm_outlier_limit(const float *powers, size_t count, double terms, float *typical)
{
    /* The gamma distribution exceeds this many times its mean about once in 10^5. */
    const float ratio = (float)(1 + 4 / sqrt(terms) + 8 / terms);
    float limit = INFINITY;
    for (size_t before = count + 1, kept = count; kept && kept < before;) {
        float sum = 0;
        before = isinf(limit) ? count + 1 : kept;
        kept = 0;
        for (size_t i = 0; i < count; i++) {
            const bool counts = powers[i] > 0 && powers[i] <= limit;
            sum += counts ? powers[i] : 0;
            kept += counts;
        }
        *typical = kept ? sum / (float)kept : 0;
        limit = ratio * *typical;
    }
    return limit;
}

/* Leaves the power of each spur in `excess`, and returns that of the other subcarriers. */
static float find_spurs(const mimosm_noise_profile *profile, const float *residuals, float *excess)
{
    const size_t width = profile->grid->n_subcarriers;
    memset(excess, 0, width * sizeof *excess);
    for (size_t pilot = 0; pilot < profile->early; pilot++)
        excess[profile->columns[pilot]] += residuals[pilot];
    for (size_t k = 0; k < width; k++)
        excess[k] *= profile->shares[k];
    float typical = 0;
    const float limit =
        mimosm_outlier_limit(excess, width, (double)profile->early / (double)width, &typical);
    for (size_t k = 0; k < width; k++)
        excess[k] = excess[k] > limit ? spur_understatement * (excess[k] - typical) : 0;
    return typical;
}

/* Of the later pilots without a spur. */
typedef struct {
    float count, ages, squares, powers, products;
} late_sums;

/* Each pilot counts by 1/(noise + growth·age²)², the inverse variance of its power. */
static late_sums sum_late(const mimosm_noise_profile *profile, size_t r, float growth)
{
    const float *residuals = profile->residuals + r * profile->row,
                *excess = profile->excess + r * mimosm_padded(profile->grid->n_subcarriers);
    late_sums sums = {0};
    for (size_t pilot = profile->early; pilot < profile->grid->values.n_pilots; pilot++) {
        if (excess[profile->columns[pilot]] > 0 || !(residuals[pilot] > 0))
            continue;
        const float age = profile->pilot_ages[pilot], spread = 1 + growth * age,
                    weight = 1 / (spread * spread);
        sums =
            (late_sums){sums.count + weight, sums.ages + weight * age,
                        sums.squares + weight * age * age, sums.powers + weight * residuals[pilot],
                        sums.products + weight * age * residuals[pilot]};
    }
    return sums;
}

static float fit_growth(const mimosm_noise_profile *profile, size_t r, late_sums sums, float noise)
{
    const double mean_age = sums.ages / sums.count,
                 deviation = sums.powers / sums.count * sqrt(sums.squares - mean_age * sums.ages);
    if (!(deviation > 0 && sums.products - mean_age * sums.powers > significant * deviation))
        return 0;
    float growth = 0;
    for (int round = 0; round < ROUNDS; round++) {
        sums = round ? sum_late(profile, r, growth) : sums;
        growth = fminf(fmaxf((sums.products / noise - sums.ages) / sums.squares, 0), 1e9F);
    }
    return growth;
}

bool mimosm_fit_noise(mimosm_noise_profile *profile, float *noises)
{
    const size_t width = profile->grid->n_subcarriers, row = mimosm_padded(width);
    late_sums late[MIMOSM_MAX_ANTENNAS];
    double ratios = 0, count = 0;
    for (size_t r = 0; r < profile->n_rx; r++) {
        noises[r] =
            find_spurs(profile, profile->residuals + r * profile->row, profile->excess + r * row);
        late[r] = sum_late(profile, r, 0);
        profile->growth[r] = noises[r] > 0 ? fit_growth(profile, r, late[r], noises[r]) : 0;
        if (noises[r] > 0 && profile->growth[r] == 0) {
            ratios += late[r].powers / noises[r];
            count += late[r].count;
        }
    }
    /* The later pilots are few, so all antennas measure this together. */
    const double understatement = fmin(fmax(ratios / fmax(count, 1), 1), most_understatement),
                 early = (double)profile->early;
    bool varies = false;
    for (size_t r = 0; r < profile->n_rx; r++) {
        if (profile->growth[r] == 0)
            noises[r] = (float)((early * understatement * noises[r] + late[r].powers) /
                                (early + late[r].count));
        varies |= profile->growth[r] > 0;
        for (float *excess = profile->excess + r * row, *end = excess + width; excess < end;
             excess++) {
            varies |= *excess > 0;
            *excess = *excess > 0 ? *excess / noises[r] : 0;
        }
    }
    return varies;
}

static void share(float *values, size_t count, size_t step)
{
    float sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i * step];
    for (size_t i = 0; i < count; i++)
        values[i * step] = sum / (float)count;
}

void mimosm_share_profile(mimosm_noise_profile *profile)
{
    const size_t width = profile->grid->n_subcarriers;
    share(profile->growth, profile->n_rx, 1);
    for (size_t k = 0; k < width; k++)
        share(profile->excess + k, profile->n_rx, mimosm_padded(width));
}
