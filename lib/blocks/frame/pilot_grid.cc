/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/pilot_grid.h>

namespace gr::mimosm {

namespace {

mimosm_data_order to_order(const std::string& order)
{
    return choice<mimosm_data_order>("order", order, { "frequency", "time" });
}

mimosm_preset_options to_core(const preset_options& given, double spacing = 0, double time = 1)
{
    return { given.pilot_power,
             given.subcarrier_spacing.value_or(spacing),
             given.symbol_time.value_or(time),
             given.span,
             to_order(given.order),
             given.null_dc };
}

} // namespace

pilot_grid::sptr pilot_grid::make(const std::vector<std::complex<double>>& pilots,
                                  const std::vector<uint8_t>& data_mask, int n_subcarriers,
                                  double subcarrier_spacing, double symbol_time,
                                  const std::vector<int>& subcarriers, int span,
                                  const std::string& order)
{
    const size_t size = data_mask.size(), width = std::max(n_subcarriers, 1);
    if (!size || size % width || pilots.size() % size || pilots.size() > INT32_MAX)
        throw std::invalid_argument("data_mask must hold whole symbols of n_subcarriers, and "
                                    "pilots n_tx values for each of its elements");
    if (!subcarriers.empty() && subcarriers.size() != width)
        throw std::invalid_argument("subcarriers must have " + std::to_string(width) +
                                    " bins, one for each column of pilots, not " +
                                    std::to_string(subcarriers.size()));
    const mimosm_pilot_grid_config config{ static_cast<int>(pilots.size() / size),
                                           static_cast<int>(size / width),
                                           n_subcarriers,
                                           pilots.data(),
                                           data_mask.data(),
                                           subcarrier_spacing,
                                           symbol_time,
                                           subcarriers.empty() ? nullptr : subcarriers.data(),
                                           span,
                                           to_order(order) };
    return sptr(new pilot_grid(core_call(mimosm_pilot_grid_create, &config)));
}

pilot_grid::sptr pilot_grid::preamble(int n_tx, int data_symbols, int n_subcarriers, int repeats,
                                      bool orthogonal, const preset_options& options)
{
    const auto all = to_core(options);
    return sptr(new pilot_grid(core_call(mimosm_pilot_grid_preamble, n_tx, data_symbols,
                                         n_subcarriers, repeats, orthogonal, &all)));
}

pilot_grid::sptr pilot_grid::psam(int n_tx, int spacing, int length, preset_options options)
{
    options.span = length;
    const auto all = to_core(options);
    return sptr(new pilot_grid(core_call(mimosm_pilot_grid_psam, n_tx, spacing, &all)));
}

pilot_grid::sptr pilot_grid::comb(int n_tx, int n_subcarriers, int spacing, int symbols,
                                  const preset_options& options)
{
    const auto all = to_core(options);
    return sptr(new pilot_grid(
        core_call(mimosm_pilot_grid_comb, n_tx, n_subcarriers, spacing, symbols, &all)));
}

pilot_grid::sptr pilot_grid::lte(int n_tx, int resource_blocks, int cell_id,
                                 const preset_options& options)
{
    const auto all = to_core(options, 15e3, 1e-3 / 14);
    return sptr(
        new pilot_grid(core_call(mimosm_pilot_grid_lte, n_tx, resource_blocks, cell_id, &all)));
}

pilot_grid::sptr pilot_grid::wifi(int n_tx, int data_symbols, const preset_options& options)
{
    const auto all = to_core(options, 312.5e3, 4e-6);
    return sptr(new pilot_grid(core_call(mimosm_pilot_grid_wifi, n_tx, data_symbols, &all)));
}

pilot_grid::sptr pilot_grid::ht40(int n_tx, int data_symbols, preset_options options)
{
    options.order = "time";
    const auto all = to_core(options, 312.5e3, 4e-6);
    return sptr(new pilot_grid(core_call(mimosm_pilot_grid_ht40, n_tx, data_symbols, &all)));
}

std::vector<int> pilot_grid::subcarriers() const
{
    const auto& config = values().config;
    return { config.subcarriers, config.subcarriers + config.n_subcarriers };
}

} // namespace gr::mimosm
