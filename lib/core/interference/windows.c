/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "interference/windows.h"

#include "base/check.h"
#include "base/tables.h"

#include <math.h>

bool mimosm_check_irc_grid(const mimosm_pilot_grid *grid, int n_rx, mimosm_error *error)
{
    return mimosm_check_given(error, "grid", grid) &&
           mimosm_check_int(error, "n_rx", n_rx, 2, MIMOSM_MAX_IRC_ANTENNAS) &&
           mimosm_check_int(error, "the n_tx of grid", (int64_t)grid->n_tx, 1,
                            MIMOSM_MAX_IRC_ANTENNAS) &&
           mimosm_check_int(error, "the elements of grid x n_rx x n_tx",
                            (int64_t)(grid->values.size * grid->n_tx) * n_rx, 1,
                            MIMOSM_MAX_FRAME_CSI) &&
           (grid->values.n_pilots ||
            mimosm_fail(error, "grid has no pilots, and the interference is measured on them")) &&
           (grid->values.n_data || mimosm_fail(error, "grid has no data elements"));
}

bool mimosm_check_irc(const mimosm_irc_config *config, mimosm_error *error)
{
    if (!mimosm_check_given(error, "config", config) ||
        !mimosm_check_irc_grid(config->grid, config->n_rx, error))
        return false;
    const size_t pilots = config->grid->values.n_pilots;
    if (config->window < 0 || (size_t)config->window > pilots)
        return mimosm_fail(
            error, "window must be from 1 to %zu, the pilots of a frame, or 0 to choose it; not %d",
            pilots, config->window);
    return mimosm_check_int(error, "method", config->method, MIMOSM_IRC_MOVING, MIMOSM_IRC_NONE) &&
           mimosm_check_noise_var(error, config->noise_var) &&
           mimosm_check_int(error, "fft_size", config->fft_size, 1, MIMOSM_MAX_FFT_SIZE) &&
           mimosm_check_int(error, "prefix", config->prefix, 1, config->fft_size) &&
           (!config->window || config->method <= MIMOSM_IRC_BLOCKS ||
            mimosm_fail(error, "window must be 0 with the methods all and none")) &&
           (!config->condition_loading || config->n_rx == 2 ||
            mimosm_fail(error, "the loading condition needs n_rx = 2"));
}

uint32_t *mimosm_rank_pilots(mimosm_pool *pool, const mimosm_pilot_grid *grid)
{
    const size_t count = grid->values.n_pilots, width = grid->n_subcarriers;
    uint32_t *ranked = mimosm_pool_alloc(pool, mimosm_padded(count), sizeof *ranked);
    uint32_t *next = mimosm_pool_alloc(pool, width + 1, sizeof *next);
    if (!ranked || !next)
        return NULL;
    for (size_t i = 0; i < count; i++)
        next[grid->values.pilot_elements[i] % width + 1]++;
    for (size_t k = 1; k < width; k++)
        next[k] += next[k - 1];
    for (size_t i = 0; i < count; i++)
        ranked[next[grid->values.pilot_elements[i] % width]++] = grid->values.pilot_elements[i];
    return ranked;
}

static int64_t bin_of(const mimosm_pilot_grid *grid, size_t element)
{
    return grid->values.config.subcarriers[element % grid->n_subcarriers];
}

/* Along frequency, or with one carrier along time. */
static int64_t position_of(const mimosm_pilot_grid *grid, size_t element)
{
    return grid->n_subcarriers > 1 ? bin_of(grid, element) : (int64_t)element;
}

static size_t start_for(const mimosm_irc_config *config, const uint32_t *ranked, size_t length,
                        size_t element)
{
    const mimosm_pilot_grid *grid = config->grid;
    const size_t pilots = grid->values.n_pilots;
    const int64_t here = position_of(grid, element);
    const bool moving = config->method == MIMOSM_IRC_MOVING;
    /* A moving window goes on while the pilot that it gains is no further than the one that it
     * loses. A block is that of the last pilot up to here. */
    size_t low = 0, high = moving ? pilots - length : pilots - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const bool onward = moving ? position_of(grid, ranked[middle + length]) +
                                             position_of(grid, ranked[middle]) <=
                                         2 * here
                                   : position_of(grid, ranked[middle + 1]) <= here;
        low = onward ? middle + 1 : low;
        high = onward ? high : middle;
    }
    low -= moving ? 0 : low % length;
    return low < pilots - length ? low : pilots - length;
}

/* The squared correlation of two subcarriers. */
static double likeness(const mimosm_irc_config *config, size_t element, size_t other)
{
    const int64_t gap =
        (bin_of(config->grid, element) - bin_of(config->grid, other)) % config->fft_size;
    const double angle = M_PI * (double)gap / config->fft_size;
    return gap ? pow(sin(angle * config->prefix) / (config->prefix * sin(angle)), 2) : 1;
}

static double bias_at(const mimosm_irc_config *config, const uint32_t *window, size_t length,
                      size_t element)
{
    double near = 0, among = (double)length;
    for (size_t m = 0; m < length; m++) {
        near += likeness(config, element, window[m]);
        for (size_t other = 0; other < m; other++)
            among += 2 * likeness(config, window[m], window[other]);
    }
    return 1 - 2 * near / (double)length + among / (double)(length * length);
}

/* Over some windows in the middle of the band, which hold whole periods of a regular grid. */
static double mean_bias(const mimosm_irc_config *config, const uint32_t *ranked,
                        const mimosm_irc_windows *windows)
{
    enum { STARTS = 24, MOST_ELEMENTS = 1024 };
    const mimosm_pilot_grid_values *grid = &config->grid->values;
    const size_t length = windows->length, last = grid->n_pilots - length;
    const size_t reach = config->method == MIMOSM_IRC_MOVING ? STARTS : length;
    const size_t first = last > reach + 1 ? (last - reach + 1) / 2 : 0,
                 end = first ? first + reach : last + 1;
    double sum = 0;
    size_t count = 0;
    for (size_t i = 0; i < grid->n_data && count < MOST_ELEMENTS; i++) {
        if (windows->starts[i] < first || windows->starts[i] >= end)
            continue;
        sum += bias_at(config, ranked + windows->starts[i], length, grid->data_elements[i]);
        count++;
    }
    return count ? sum / (double)count
                 : bias_at(config, ranked + windows->starts[0], length, grid->data_elements[0]);
}

mimosm_irc_windows mimosm_place_windows(mimosm_pool *pool, const mimosm_irc_config *config,
                                        const uint32_t *ranked, size_t length, bool with_bias)
{
    const mimosm_pilot_grid_values *grid = &config->grid->values;
    mimosm_irc_windows windows = {
        length, mimosm_pool_alloc(pool, mimosm_padded(grid->n_data), sizeof(uint32_t)), 0};
    if (!windows.starts || !ranked)
        return windows;
    for (size_t i = 0; i < grid->n_data; i++)
        windows.starts[i] = (uint32_t)start_for(config, ranked, length, grid->data_elements[i]);
    windows.bias = with_bias ? mean_bias(config, ranked, &windows) : 0;
    return windows;
}

double mimosm_window_mse(const mimosm_irc_windows *windows, size_t n_rx, double noise_var,
                         double interferer_var, double power_var)
{
    const double n = (double)n_rx, square = interferer_var * interferer_var;
    const double scatter =
        n * n * noise_var * (2 * interferer_var + noise_var) + n * (n + 1) * square * power_var;
    return n * n * square * windows->bias + scatter / (double)windows->length;
}

bool mimosm_irc_mse(const mimosm_irc_config *config, double interferer_var, double power_var,
                    double *mse, mimosm_error *error)
{
    if (!mimosm_check_irc(config, error) ||
        !mimosm_check_int(error, "window", config->window, 1, 256) ||
        !mimosm_check_real(error, "interferer_var", interferer_var, 0, 1e30) ||
        !mimosm_check_real(error, "power_var", power_var, 0, 1e6))
        return false;
    mimosm_pool pool = {0};
    const mimosm_irc_windows windows = mimosm_place_windows(
        &pool, config, mimosm_rank_pilots(&pool, config->grid), (size_t)config->window, true);
    *mse = mimosm_window_mse(&windows, (size_t)config->n_rx, config->noise_var, interferer_var,
                             power_var);
    const bool ok = mimosm_pool_ok(&pool, error);
    mimosm_pool_free(&pool);
    return ok;
}
