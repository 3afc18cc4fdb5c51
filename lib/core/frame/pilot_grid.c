/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "frame/pilot_grid_private.h"

#include "base/check.h"

#include <complex.h>
#include <string.h>

enum { MAX_PILOT_ENTRIES = 1 << 24 };

bool mimosm_check_grid_size(mimosm_error *error, int n_tx, int64_t symbols, int64_t n_subcarriers)
{
    return mimosm_check_antennas(error, "n_tx", n_tx) &&
           mimosm_check_int(error, "n_subcarriers", n_subcarriers, 1, MIMOSM_MAX_FFT_SIZE) &&
           mimosm_check_int(error, "symbols", symbols, 1, MIMOSM_MAX_ELEMENTS) &&
           mimosm_check_int(error, "symbols x n_subcarriers", symbols * n_subcarriers, 1,
                            MIMOSM_MAX_ELEMENTS) &&
           mimosm_check_int(error, "symbols x n_subcarriers x n_tx", symbols * n_subcarriers * n_tx,
                            1, MAX_PILOT_ENTRIES);
}

static bool check_subcarriers(const mimosm_pilot_grid_config *config, mimosm_error *error)
{
    const int *bins = config->subcarriers;
    for (int k = 0; bins && k < config->n_subcarriers; k++) {
        if (!mimosm_check_int(error, "subcarriers", bins[k], -MIMOSM_MAX_FFT_SIZE / 2,
                              MIMOSM_MAX_FFT_SIZE - 1))
            return false;
        if (k && bins[k] <= bins[k - 1])
            return mimosm_fail(error,
                               "subcarriers must rise, with negative bins below DC, but %d "
                               "follows %d",
                               bins[k], bins[k - 1]);
    }
    return true;
}

static bool check_config(const mimosm_pilot_grid_config *config, mimosm_error *error)
{
    return mimosm_check_given(error, "config", config) &&
           mimosm_check_grid_size(error, config->n_tx, config->symbols, config->n_subcarriers) &&
           mimosm_check_given(error, "pilots", config->pilots) &&
           mimosm_check_given(error, "data_mask", config->data_mask) &&
           mimosm_check_finite(error, "pilots", config->pilots,
                               (size_t)config->symbols * config->n_subcarriers * config->n_tx) &&
           mimosm_check_real(error, "subcarrier_spacing", config->subcarrier_spacing, 0, 1e12) &&
           mimosm_check_real(error, "symbol_time", config->symbol_time, 1e-12, 1e12) &&
           mimosm_check_int(error, "span", config->span, 1, MIMOSM_MAX_SPAN) &&
           mimosm_check_int(error, "order", config->order, MIMOSM_FREQUENCY_FIRST,
                            MIMOSM_TIME_FIRST) &&
           check_subcarriers(config, error);
}

static bool copy_config(mimosm_pilot_grid *grid, const mimosm_pilot_grid_config *config,
                        mimosm_error *error)
{
    const size_t size = grid->symbols * grid->n_subcarriers;
    double complex *pilots = mimosm_pool_alloc(&grid->pool, size * grid->n_tx, sizeof *pilots);
    uint8_t *mask = mimosm_pool_alloc(&grid->pool, size, 1);
    int *bins = mimosm_pool_alloc(&grid->pool, grid->n_subcarriers, sizeof *bins);
    if (!mimosm_pool_ok(&grid->pool, error))
        return false;
    memcpy(pilots, config->pilots, size * grid->n_tx * sizeof *pilots);
    for (size_t element = 0; element < size; element++)
        mask[element] = config->data_mask[element] != 0;
    for (int k = 0; k < config->n_subcarriers; k++)
        bins[k] = config->subcarriers ? config->subcarriers[k] : k - config->n_subcarriers / 2;
    grid->values = (mimosm_pilot_grid_values){.config = *config, .size = size};
    grid->values.config.pilots = pilots;
    grid->values.config.data_mask = mask;
    grid->values.config.subcarriers = bins;
    return true;
}

static bool list_pilots(mimosm_pilot_grid *grid, uint32_t *elements, mimosm_error *error)
{
    mimosm_pilot_grid_values *values = &grid->values;
    for (size_t element = 0; element < values->size; element++) {
        const double complex *pilot = mimosm_pilot_at(grid, element);
        double power = 0;
        bool sent = false;
        for (size_t a = 0; a < grid->n_tx; a++) {
            power += creal(pilot[a] * conj(pilot[a]));
            sent |= pilot[a] != 0;
        }
        if (!sent)
            continue;
        if (values->config.data_mask[element])
            return mimosm_fail(error,
                               "pilots and data_mask overlap at symbol %zu, subcarrier %zu; an "
                               "element carries a pilot or data, and pilots must be 0 on data",
                               element / grid->n_subcarriers, element % grid->n_subcarriers);
        if (!mimosm_check_real(error, "the power of each element of pilots", power, 1e-12, 1e12))
            return false;
        elements[values->n_pilots++] = (uint32_t)element;
        grid->pilot_power += (power - grid->pilot_power) / (double)values->n_pilots;
    }
    values->pilot_elements = elements;
    return true;
}

static bool list_elements(mimosm_pilot_grid *grid, mimosm_error *error)
{
    mimosm_pilot_grid_values *values = &grid->values;
    uint32_t *elements = mimosm_pool_alloc(&grid->pool, values->size, sizeof *elements);
    if (!mimosm_pool_ok(&grid->pool, error))
        return false;
    for (size_t i = 0; i < values->size; i++) {
        const size_t element = values->config.order == MIMOSM_TIME_FIRST
                                   ? i % grid->symbols * grid->n_subcarriers + i / grid->symbols
                                   : i;
        if (values->config.data_mask[element])
            elements[values->n_data++] = (uint32_t)element;
    }
    values->data_elements = elements;
    grid->data_runs = mimosm_find_runs(&grid->pool, elements, values->n_data);
    if (!list_pilots(grid, elements + values->n_data, error))
        return false;
    if (!values->n_data && !values->n_pilots)
        return mimosm_fail(error, "pilots and data_mask are both all zeros, so the frame is empty");
    return mimosm_pool_ok(&grid->pool, error);
}

mimosm_pilot_grid *mimosm_pilot_grid_create(const mimosm_pilot_grid_config *config,
                                            mimosm_error *error)
{
    if (!check_config(config, error))
        return NULL;
    mimosm_pilot_grid *grid = mimosm_object_create(sizeof *grid, error);
    if (!grid)
        return NULL;
    grid->n_tx = (size_t)config->n_tx;
    grid->symbols = (size_t)config->symbols;
    grid->n_subcarriers = (size_t)config->n_subcarriers;
    if (copy_config(grid, config, error) && list_elements(grid, error))
        return grid;
    mimosm_pilot_grid_destroy(grid);
    return NULL;
}

const mimosm_pilot_grid_values *mimosm_pilot_grid_get(const mimosm_pilot_grid *grid)
{
    return &grid->values;
}

void mimosm_pilot_grid_destroy(mimosm_pilot_grid *grid) { mimosm_object_destroy(grid); }

bool mimosm_check_grid_stats(mimosm_error *error, const mimosm_pilot_grid *grid,
                             const mimosm_channel_stats *stats)
{
    if (!mimosm_check_given(error, "grid", grid) || !mimosm_check_given(error, "stats", stats))
        return false;
    const mimosm_pilot_grid_config *frame = &grid->values.config;
    const mimosm_channel_stats_values *channel = mimosm_channel_stats_get(stats);
    if (channel->n_tx != frame->n_tx)
        return mimosm_fail(error, "stats has %d transmit antennas (n_tx), but grid has %d",
                           channel->n_tx, frame->n_tx);
    if (channel->n_paths > 1 && frame->n_subcarriers > 1 && frame->subcarrier_spacing == 0)
        return mimosm_fail(error,
                           "stats has the multipath profile %s, so grid needs its "
                           "subcarrier_spacing in Hz, which is 0",
                           channel->profile);
    if (channel->doppler * frame->symbol_time > 0.5 && (frame->symbols > 1 || frame->span > 1))
        return mimosm_fail(error,
                           "the doppler of stats (%g Hz) times the symbol_time of grid (%g s) must "
                           "be at most 0.5; symbol_time is in seconds",
                           channel->doppler, frame->symbol_time);
    return true;
}

bool mimosm_check_independent_paths(mimosm_error *error, const mimosm_channel_stats *stats)
{
    const mimosm_channel_stats_values *channel = mimosm_channel_stats_get(stats);
    return channel->path_corr == 0 || channel->n_paths == 1 ||
           mimosm_fail(
               error,
               "stats must have a path_corr of 0 here: estimation takes the paths as independent");
}
