/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/fader.h"

#include "base/check.h"

#include <complex.h>
#include <math.h>

enum { MAX_RESPONSE_ENTRIES = 1 << 22 };

size_t mimosm_fading_matrices(const mimosm_fading_config *config)
{
    if (config->n_subcarriers)
        return config->n_subcarriers;
    return config->fft_size > 0 ? (size_t)config->fft_size : 1;
}

static bool check_grid(const mimosm_fading_config *config, size_t links, mimosm_error *error)
{
    const int size = config->fft_size;
    if (!mimosm_check_int(error, "fft_size", size, 0, MIMOSM_MAX_FFT_SIZE))
        return false;
    if (config->n_subcarriers && !size)
        return mimosm_fail(error, "subcarriers need an fft_size");
    return mimosm_check_bins(error, config->subcarriers, config->n_subcarriers, size) &&
           mimosm_check_int(error, "subcarriers x n_rx x n_tx",
                            (int64_t)(mimosm_fading_matrices(config) * links), 1,
                            MAX_RESPONSE_ENTRIES);
}

/* The response of each path's own filter, so that the reported channel is the applied one. */
static void fill_steering(mimosm_fader *fader, const mimosm_fading_config *config, double removed)
{
    for (size_t k = 0; k < fader->subcarriers; k++) {
        const double bin = config->n_subcarriers ? config->subcarriers[k] : (double)k;
        const double radians = config->fft_size ? -2 * M_PI * bin / config->fft_size : 0;
        const double complex one_sample = cexp(I * radians);
        for (size_t path = 0; path < fader->n_paths; path++) {
            const mimosm_delay_filter *filter = &fader->stats->filters[path];
            double complex sum = 0;
            for (unsigned tap = filter->n_taps; tap-- > 0;)
                sum = sum * one_sample + filter->taps[tap];
            fader->steering[path * fader->padded + k] =
                (mimosm_complex)(sum * cexp(I * radians * (filter->first - removed)));
        }
    }
}

static void fill_tables(mimosm_fader *fader)
{
    for (int k = 0; k < MIMOSM_TONES; k++)
        fader->tones[k] =
            (float)(cos(M_PI_2 * (k + 0.5) / MIMOSM_TONES) / MIMOSM_PIECES_PER_PERIOD);
    /* Chebyshev's extrema include both ends, so neighbouring pieces join. */
    for (int i = 0; i < MIMOSM_KNOTS; i++)
        fader->knot_times[i] = (float)((1 - cos(M_PI * i / (MIMOSM_KNOTS - 1))) / 2);
    const mimosm_channel_stats_values *values = &fader->stats->values;
    for (size_t link = 0; fader->mean && link < fader->links; link++)
        fader->mean[link] =
            (mimosm_complex)(values->los[link] * sqrt(values->k_factor / (1 + values->k_factor)));
}

static bool add_slower(mimosm_fader *fader, mimosm_pool *pool, mimosm_error *error)
{
    for (size_t i = 1; i < fader->stats->n_speeds; i++) {
        mimosm_fader *slower = mimosm_pool_copy(pool, fader, 1, sizeof *fader);
        void *gains = mimosm_pool_complex_lanes(pool, fader->n_paths * fader->links);
        if (!mimosm_pool_ok(pool, error))
            return false;
        slower->speed = fader->stats->speeds[i];
        slower->gains = gains;
        slower->mean = NULL;
        fader->slower = slower;
    }
    return true;
}

bool mimosm_fader_init(mimosm_fader *fader, mimosm_pool *pool, const mimosm_fading_config *config,
                       bool remove_latency, mimosm_error *error)
{
    if (!mimosm_check_given(error, "stats", config->stats) ||
        !mimosm_check_hold(error, config->hold))
        return false;
    const mimosm_channel_stats_values *values = &config->stats->values;
    const size_t links = (size_t)values->n_tx * (size_t)values->n_rx;
    if (!check_grid(config, links, error))
        return false;
    *fader = (mimosm_fader){.stats = config->stats,
                            .speed = 1,
                            .n_tx = (size_t)values->n_tx,
                            .n_rx = (size_t)values->n_rx,
                            .links = links,
                            .n_paths = values->n_paths,
                            .hold = (uint32_t)config->hold,
                            .seed = config->seed,
                            .subcarriers = mimosm_fading_matrices(config)};
    fader->padded =
        (fader->subcarriers + MIMOSM_MAX_LANES - 1) / MIMOSM_MAX_LANES * MIMOSM_MAX_LANES;
    fader->tones = mimosm_pool_alloc(pool, MIMOSM_TONES, sizeof(float));
    fader->gains = mimosm_pool_complex_lanes(pool, fader->n_paths * links);
    fader->work[0] = mimosm_pool_complex_lanes(pool, links);
    fader->work[1] = mimosm_pool_complex_lanes(pool, links);
    if (config->stats->rays)
        mimosm_ray_draw_init(&fader->draw, pool, config->stats->rays);
    if (values->k_factor > 0)
        fader->mean = mimosm_pool_alloc(pool, links, sizeof *fader->mean);
    if (config->fft_size || fader->n_paths > 1 || config->stats->filters[0].n_taps > 1)
        fader->steering =
            mimosm_pool_alloc(pool, fader->n_paths * fader->padded, sizeof *fader->steering);
    if (!mimosm_pool_ok(pool, error))
        return false;
    fill_tables(fader);
    if (!add_slower(fader, pool, error) ||
        !mimosm_fader_prepare(fader, pool, values->doppler, error))
        return false;
    if (fader->steering)
        fill_steering(fader, config, remove_latency ? values->latency : 0);
    mimosm_fader_set_doppler(fader, values->doppler, 0);
    mimosm_fader_reset(fader);
    return true;
}

bool mimosm_fader_prepare(mimosm_fader *fader, mimosm_pool *pool, double doppler,
                          mimosm_error *error)
{
    if (!mimosm_check_real(error, "doppler (in Hz, at most half of samp_rate)", doppler, 0,
                           fader->stats->values.samp_rate / 2))
        return false;
    const size_t processes = fader->n_paths * fader->links;
    for (; doppler > 0 && fader; fader = fader->slower) {
        if (fader->knots)
            continue;
        if (fader->stats->rays) {
            mimosm_ray_draw_prepare(&fader->draw, pool);
            fader->ray_gains = mimosm_pool_complex_lanes(pool, processes);
        } else {
            for (int parity = 0; parity < 2; parity++)
                fader->amplitudes[parity] =
                    mimosm_pool_alloc(pool, processes * MIMOSM_AMPLITUDES, sizeof(mimosm_complex));
        }
        if (!mimosm_pool_ok(pool, error))
            return false;
        fader->knots = mimosm_pool_alloc(pool, processes * MIMOSM_KNOTS, sizeof *fader->knots);
        if (!mimosm_pool_ok(pool, error))
            return false;
    }
    return true;
}

void mimosm_fader_set_doppler(mimosm_fader *fader, double doppler, uint64_t item)
{
    for (; fader; fader = fader->slower) {
        fader->base_time += (double)(item - fader->base_item) * fader->step;
        fader->base_item = item;
        fader->moves = doppler > 0;
        fader->step = doppler * fader->speed / fader->stats->values.samp_rate * fader->hold *
                      MIMOSM_PIECES_PER_PERIOD;
    }
}

void mimosm_fader_set_seed(mimosm_fader *fader, uint64_t seed)
{
    for (; fader && fader->hold; fader = fader->slower)
        fader->seed = seed;
}

void mimosm_fader_reset(mimosm_fader *fader)
{
    for (; fader; fader = fader->slower) {
        fader->base_item = 0;
        fader->base_time = 0;
        fader->has_rays = false;
        fader->piece = fader->segments[0] = fader->segments[1] = MIMOSM_NO_ITEM;
    }
}
