/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/channel_stats.h>

namespace gr::mimosm::bindings {

correlation to_correlation(const char* name, argument value)
{
    const char* expected = "a number, a matrix, low, medium, high or a linear_array";
    if (py::isinstance<linear_array>(value))
        return value.cast<linear_array>();
    if (py::isinstance<py::str>(value))
        return to_text(name, value);
    const py::array array = to_array(name, value, "iufc", expected);
    if (array.ndim() == 0)
        return array.attr("item")().cast<std::complex<double>>();
    return to_matrix(name, value, expected);
}

std::variant<std::string, delay_profile> to_profile(argument value)
{
    if (py::isinstance<delay_profile>(value))
        return value.cast<delay_profile>();
    if (!py::isinstance<py::str>(value))
        refuse("profile", "a name or a mimosm.delay_profile(delays, powers_db)", value);
    return to_text("profile", value);
}

channel_stats::sptr make_stats(int n_tx, int n_rx, const correlation& tx_corr,
                               const correlation& rx_corr, double k_factor, double doppler,
                               const std::variant<std::string, delay_profile>& profile,
                               double samp_rate, double delay_spread, argument los,
                               std::optional<double> los_doppler, double path_corr,
                               argument link_powers, argument link_dopplers)
{
    return channel_stats::make(
        n_tx, n_rx, tx_corr, rx_corr, k_factor, doppler, profile, samp_rate, delay_spread,
        los.is_none() ? std::nullopt
                      : std::optional(to_matrix("los", los, "a matrix [n_rx, n_tx]")),
        los_doppler, path_corr, to_links("link_powers", link_powers, n_rx, n_tx),
        to_links("link_dopplers", link_dopplers, n_rx, n_tx));
}

py::str describe(const linear_array& array)
{
    return py::str("linear_array({:g}, {:g}, {:g}, '{}')")
        .format(array.spacing, array.angle, array.spread, array.shape);
}

/* Short enough for a block in Companion. */
py::str caption(const channel_stats& stats)
{
    return py::str("{}tx {}rx {}").format(stats.n_tx(), stats.n_rx(), stats.values().profile);
}

py::str describe(const channel_stats& stats)
{
    const auto& all = stats.values();
    return py::str("<channel_stats: n_tx={}, n_rx={}, k_factor={:g}, doppler={:g}, "
                   "profile={}, samp_rate={:g}>")
        .format(all.n_tx, all.n_rx, all.k_factor, all.doppler, all.profile, all.samp_rate);
}

} // namespace gr::mimosm::bindings
