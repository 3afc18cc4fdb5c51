/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "standards/lte_models.h"

enum { PATHS = 17 };

mimosm_channel_stats *mimosm_lte_model_create(const lte_model *model, size_t n_tx, size_t n_rx,
                                              mimosm_error *error)
{
    /* A profile has no negative delays, but one more symbol's length changes no tone. */
    double delays[PATHS], powers_db[PATHS] = {0}, links[2 * LTE_MAX_RX];
    for (int i = 0; i < PATHS; i++)
        delays[i] = (LTE_FFT + model->reach * (2.0 * i / (PATHS - 1) - 1)) / MIMOSM_LTE_SAMP_RATE;
    for (size_t i = 0; i < n_rx * n_tx; i++)
        links[i] = i % n_tx ? 1 : pow(10, model->imbalance_db / 10);
    const mimosm_channel_stats_config config = {
        .n_tx = (int)n_tx,
        .n_rx = (int)n_rx,
        .doppler = model->doppler,
        .profile = {.n_paths = PATHS, .delays = delays, .powers_db = powers_db},
        .samp_rate = MIMOSM_LTE_SAMP_RATE};
    const mimosm_channel_details details = {.link_powers = model->imbalance_db != 0 ? links : NULL};
    return mimosm_channel_stats_create_detailed(&config, &details, error);
}

mimosm_pilot_grid *mimosm_lte_grid_create(size_t n_tx, int symbols, int tones,
                                          const double complex *pilots, const uint8_t *data_mask,
                                          mimosm_error *error)
{
    int bins[LTE_TONES];
    for (int k = 0; k < tones; k++)
        bins[k] = k - tones / 2 + (k >= tones / 2);
    const mimosm_pilot_grid_config config = {
        .n_tx = (int)n_tx,
        .symbols = symbols,
        .n_subcarriers = tones,
        .pilots = pilots,
        .data_mask = data_mask,
        .subcarrier_spacing = (double)MIMOSM_LTE_SAMP_RATE / LTE_FFT,
        .symbol_time = (double)LTE_SUBFRAME / LTE_SYMBOLS / MIMOSM_LTE_SAMP_RATE,
        .subcarriers = bins,
        .span = 1};
    return mimosm_pilot_grid_create(&config, error);
}
