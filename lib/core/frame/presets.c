/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The ready-made grids. */
#include "base/check.h"
#include "frame/gold.h"
#include "frame/pilot_grid_private.h"
#include "frame/wifi_tones.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* A grid being drawn. It starts as all data. */
typedef struct {
    mimosm_pool pool;
    mimosm_pilot_grid_config config;
    double complex *pilots;
    uint8_t *mask;
    int *bins;
    double amplitude;
} draft;

static bool begin(draft *d, int n_tx, int64_t symbols, int n_subcarriers, bool always_null_dc,
                  const mimosm_preset_options *options, mimosm_error *error)
{
    if (!mimosm_check_given(error, "options", options) ||
        !mimosm_check_grid_size(error, n_tx, symbols, n_subcarriers) ||
        !mimosm_check_real(error, "pilot_power", options->pilot_power, 1e-6, 1e6))
        return false;
    const size_t size = (size_t)(symbols * n_subcarriers);
    *d = (draft){.amplitude = sqrt(options->pilot_power)};
    d->pilots = mimosm_pool_alloc(&d->pool, size * (size_t)n_tx, sizeof *d->pilots);
    d->mask = mimosm_pool_alloc(&d->pool, size, 1);
    d->bins = mimosm_pool_alloc(&d->pool, (size_t)n_subcarriers, sizeof *d->bins);
    if (!mimosm_pool_ok(&d->pool, error)) {
        mimosm_pool_free(&d->pool);
        return false;
    }
    memset(d->mask, 1, size);
    for (int k = 0, bin = -(n_subcarriers / 2); k < n_subcarriers; k++, bin++)
        d->bins[k] = bin + (bin >= 0 && (always_null_dc || options->null_dc));
    d->config = (mimosm_pilot_grid_config){n_tx,
                                           (int)symbols,
                                           n_subcarriers,
                                           d->pilots,
                                           d->mask,
                                           options->subcarrier_spacing,
                                           options->symbol_time,
                                           d->bins,
                                           options->span,
                                           options->order};
    return true;
}

static void put(draft *d, int symbol, int subcarrier, int antenna, double complex value)
{
    const size_t element = (size_t)symbol * d->config.n_subcarriers + subcarrier;
    d->mask[element] = 0;
    d->pilots[element * d->config.n_tx + antenna] = d->amplitude * value;
}

static mimosm_pilot_grid *finish(draft *d, mimosm_error *error)
{
    mimosm_pilot_grid *grid = mimosm_pilot_grid_create(&d->config, error);
    mimosm_pool_free(&d->pool);
    return grid;
}

static void put_preamble(draft *d, int repeats, bool orthogonal)
{
    const int n_tx = d->config.n_tx, n_subcarriers = d->config.n_subcarriers;
    gold phases = gold_start(1, 0);
    for (int k = 0; k < n_subcarriers; k++) {
        /* Equal values on all subcarriers would add up to one tall peak in time. */
        const double complex value = n_subcarriers > 1 ? gold_symbol(&phases) : 1;
        for (int t = 0; t < n_tx * repeats; t++) {
            for (int a = 0; orthogonal && a < n_tx; a++)
                put(d, t, k, a, value * cexp(-2 * M_PI * I * (a * t % n_tx) / n_tx) / sqrt(n_tx));
            if (!orthogonal)
                put(d, t, k, t % n_tx, value);
        }
    }
}

mimosm_pilot_grid *mimosm_pilot_grid_preamble(int n_tx, int data_symbols, int n_subcarriers,
                                              int repeats, bool orthogonal,
                                              const mimosm_preset_options *options,
                                              mimosm_error *error)
{
    draft d;
    if (!mimosm_check_int(error, "data_symbols", data_symbols, 0, MIMOSM_MAX_ELEMENTS) ||
        !mimosm_check_int(error, "repeats", repeats, 0, 4096) ||
        !begin(&d, n_tx, (int64_t)n_tx * repeats + data_symbols, n_subcarriers, false, options,
               error))
        return NULL;
    put_preamble(&d, repeats, orthogonal);
    return finish(&d, error);
}

mimosm_pilot_grid *mimosm_pilot_grid_ht40(int n_tx, int data_symbols,
                                          const mimosm_preset_options *options, mimosm_error *error)
{
    draft d;
    if (!mimosm_check_int(error, "data_symbols", data_symbols, 1, 4096) ||
        !begin(&d, n_tx, (int64_t)n_tx + data_symbols, 108, true, options, error))
        return NULL;
    for (int k = 54, bin = 2; k < 108; k++, bin++) {
        bin += bin == 11 || bin == 25 || bin == 53;
        d.bins[k] = bin;
        d.bins[107 - k] = -bin;
    }
    put_preamble(&d, 1, true);
    return finish(&d, error);
}

mimosm_pilot_grid *mimosm_pilot_grid_psam(int n_tx, int spacing,
                                          const mimosm_preset_options *options, mimosm_error *error)
{
    if (!mimosm_check_given(error, "options", options) ||
        !mimosm_check_antennas(error, "n_tx", n_tx) ||
        !mimosm_check_int(error, "spacing (n_tx pilots and the data)", spacing, n_tx + 1, 65536) ||
        !mimosm_check_int(error, "length", options->span, 1, MIMOSM_MAX_SPAN))
        return NULL;
    return mimosm_pilot_grid_preamble(n_tx, spacing - n_tx, 1, 1, false, options, error);
}

mimosm_pilot_grid *mimosm_pilot_grid_comb(int n_tx, int n_subcarriers, int spacing, int symbols,
                                          const mimosm_preset_options *options, mimosm_error *error)
{
    draft d;
    if (!mimosm_check_antennas(error, "n_tx", n_tx) ||
        !mimosm_check_int(error, "n_subcarriers (n_tx pilots and the data)", n_subcarriers,
                          n_tx + 1, MIMOSM_MAX_FFT_SIZE) ||
        !mimosm_check_int(error, "spacing (n_tx pilots and the data)", spacing, n_tx + 1,
                          MIMOSM_MAX_FFT_SIZE) ||
        !begin(&d, n_tx, symbols, n_subcarriers, false, options, error))
        return NULL;
    gold phases = gold_start(1, 0);
    for (int t = 0; t < symbols; t++)
        for (int k = 0; k < n_subcarriers; k++)
            if (k % spacing < n_tx)
                put(&d, t, k, k % spacing, gold_symbol(&phases));
    return finish(&d, error);
}

/* TS 36.211, section 6.10.1. `l` is the symbol within its slot. */
static void put_lte_symbol(draft *d, int port, int slot, int l, int cell_id)
{
    const int blocks = d->config.n_subcarriers / 12, cell = 2 * cell_id + 1;
    const int shift = 3 * (port < 2 ? port ^ (l != 0) : port + slot);
    gold values =
        gold_start((uint32_t)(1024 * (7 * (slot + 1) + l + 1) * cell + cell), 110 - blocks);
    for (int m = 0; m < 2 * blocks; m++)
        put(d, 7 * slot + l, 6 * m + (shift + cell_id) % 6, port, gold_symbol(&values));
}

mimosm_pilot_grid *mimosm_pilot_grid_lte(int n_tx, int resource_blocks, int cell_id,
                                         const mimosm_preset_options *options, mimosm_error *error)
{
    if (n_tx != 1 && n_tx != 2 && n_tx != 4) {
        mimosm_fail(error, "n_tx must be 1, 2 or 4 for the LTE grid, not %d", n_tx);
        return NULL;
    }
    draft d;
    if (!mimosm_check_int(error, "resource_blocks", resource_blocks, 1, 110) ||
        !mimosm_check_int(error, "cell_id", cell_id, 0, 503) ||
        !begin(&d, n_tx, 14, 12 * resource_blocks, false, options, error))
        return NULL;
    for (int port = 0; port < n_tx; port++) {
        for (int slot = 0; slot < 2; slot++) {
            put_lte_symbol(&d, port, slot, port < 2 ? 0 : 1, cell_id);
            if (port < 2)
                put_lte_symbol(&d, port, slot, 4, cell_id);
        }
    }
    return finish(&d, error);
}

mimosm_pilot_grid *mimosm_pilot_grid_wifi(int n_tx, int data_symbols,
                                          const mimosm_preset_options *options, mimosm_error *error)
{
    const int fields = wifi_training_symbols(n_tx);
    draft d;
    if (!mimosm_check_int(error, "n_tx", n_tx, 1, 4) ||
        !mimosm_check_int(error, "data_symbols", data_symbols, 1, 4096) ||
        !begin(&d, n_tx, fields + data_symbols, 56, true, options, error))
        return NULL;
    d.amplitude /= sqrt(n_tx);
    for (int a = 0; a < n_tx; a++)
        for (int t = 0; t < fields; t++)
            for (int k = 0; k < 56; k++)
                put(&d, t, k, a, wifi_training(d.bins[k]) * wifi_mapping(a, t));
    signed char polarity[WIFI_SCRAMBLER_PERIOD];
    wifi_fill_polarity(polarity);
    for (int n = 0; n < data_symbols; n++) /* the three signal symbols have used its start */
        for (int a = 0; a < n_tx; a++)
            for (int i = 0; i < WIFI_PILOTS; i++)
                put(&d, fields + n, 28 + wifi_pilot_bin(i) - (wifi_pilot_bin(i) > 0), a,
                    polarity[(n + 3) % WIFI_SCRAMBLER_PERIOD] * wifi_pilot(n_tx, a, n + i));
    return finish(&d, error);
}
