/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/burst_format.h>

namespace gr::mimosm {

burst_format::burst_format(mimosm_burst_format* core) : d_core(core, mimosm_burst_format_destroy)
{
    const mimosm_pilot_grid_values& grid = *mimosm_pilot_grid_get(values().grid);
    const mimosm_pilot_grid_config& c = grid.config;
    d_grid = pilot_grid::make({ c.pilots, c.pilots + grid.size * c.n_tx },
                              { c.data_mask, c.data_mask + grid.size }, c.n_subcarriers,
                              c.subcarrier_spacing, c.symbol_time,
                              { c.subcarriers, c.subcarriers + c.n_subcarriers });
}

burst_format::sptr burst_format::make(const mimosm_ofdm_burst& config)
{
    return sptr(new burst_format(core_call(mimosm_burst_format_ofdm, &config)));
}

burst_format::sptr burst_format::make(const mimosm_carrier_burst& config)
{
    return sptr(new burst_format(core_call(mimosm_burst_format_single_carrier, &config)));
}

burst_format::sptr burst_format::make(const mimosm_adaptive_burst& config)
{
    return sptr(new burst_format(core_call(mimosm_burst_format_adaptive, &config)));
}

std::vector<int> burst_format::usual_subcarriers(int fft_size)
{
    require_range("fft_size", fft_size, 32, 4096);
    std::vector<int> bins;
    for (int bin = -(fft_size * 13 / 32); bin <= fft_size * 13 / 32; bin++)
        if (bin)
            bins.push_back(bin);
    return bins;
}

std::vector<int> burst_format::usual_pilots(const std::vector<int>& subcarriers)
{
    const size_t size = subcarriers.size(), count = std::min(std::max<size_t>(size / 13, 4), size);
    std::vector<int> bins(count);
    for (size_t i = 0; i < count; i++)
        bins[i] = subcarriers[(2 * i + 1) * size / (2 * count)];
    return bins;
}

} // namespace gr::mimosm
