/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/cdl.h>

#include <cmath>

namespace gr::mimosm {

namespace {

panel facing(panel array, double bearing)
{
    array.orientation = array.orientation.value_or(std::array<double, 3>{ bearing, 0, 0 });
    return array;
}

core_ptr<mimosm_cdl> create_cdl(const cdl::arguments& given)
{
    mimosm_cdl_config config{
        given.profile.c_str(), given.base.core(),      given.terminal.core(),    given.delay_spread,
        given.doppler,         given.direction[0],     90 - given.direction[1],  given.uplink,
        given.samp_rate,       given.scaling.k_factor, !given.scaling.normalise, {}
    };
    for (size_t angle = 0; angle < MIMOSM_CDL_ANGLES; angle++)
        config.angles[angle] = pointer_to(given.scaling.angles.at(angle));
    return core_create(mimosm_cdl_create, mimosm_cdl_destroy, &config);
}

complex_matrix rows_of(const std::complex<double>* entries, int rows, int columns)
{
    complex_matrix matrix;
    for (int row = 0; row < rows; row++, entries += columns)
        matrix.emplace_back(entries, entries + columns);
    return matrix;
}

/* A description of its own, which can be remade at another speed and outlive the cdl. */
channel_stats::sptr copy_of(const mimosm_channel_stats_values& values)
{
    std::variant<std::string, delay_profile> profile = "flat";
    if (values.n_paths > 1) {
        delay_profile paths{ { values.delays, values.delays + values.n_paths }, {} };
        for (size_t path = 0; path < values.n_paths; path++) {
            const double direct = path == 0 ? values.k_factor / (1 + values.k_factor) : 0;
            paths.powers_db.push_back(10 * std::log10(values.powers[path] - direct));
        }
        profile = paths;
    }
    const int n_tx = values.n_tx, n_rx = values.n_rx;
    return channel_stats::make(
        n_tx, n_rx, rows_of(values.tx_corr, n_tx, n_tx), rows_of(values.rx_corr, n_rx, n_rx),
        values.k_factor, values.doppler, profile, values.samp_rate, 0,
        rows_of(values.los, n_rx, n_tx), values.los_doppler, 0,
        { values.link_powers, values.link_powers + std::ptrdiff_t{ n_rx } * n_tx });
}

} // namespace

cdl::sptr cdl::make(const std::string& profile, const panel& base, const panel& terminal,
                    double delay_spread, double doppler, const std::array<double, 2>& direction,
                    bool uplink, double samp_rate, const cdl_scaling& scaling)
{
    return sptr(new cdl({ profile, facing(base, 0), facing(terminal, 180), delay_spread, doppler,
                          direction, uplink, samp_rate, scaling }));
}

cdl::cdl(arguments given)
    : d_given(std::move(given)),
      d_core(create_cdl(d_given)),
      d_stats(copy_of(*mimosm_channel_stats_get(values().nearest)))
{
    d_given.profile = values().profile;
}

cdl::sptr cdl::with_doppler(double doppler) const
{
    arguments faster = d_given;
    faster.doppler = doppler;
    return sptr(new cdl(faster));
}

channel_stats::sptr cdl::rays() const
{
    const auto again = [self = *this](const spatial_stats* space, double doppler) {
        return space ? self.d_stats->with_space(*space) : self.with_doppler(doppler)->rays();
    };
    return channel_stats::sptr(new channel_stats({ d_core, values().rays }, again));
}

} // namespace gr::mimosm
