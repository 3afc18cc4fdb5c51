/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/core/channel_stats.h>

#include <functional>
#include <optional>
#include <variant>

namespace gr::mimosm {

using complex_matrix = std::vector<std::vector<std::complex<double>>>;

/*! A uniform linear array, and where its rays come from or go to. */
struct linear_array {
    double spacing = 0.5;            //!< wavelengths
    double angle = 0;                //!< mean, degrees from broadside
    double spread = 10;              //!< rms, degrees
    std::string shape = "laplacian"; //!< or "gaussian", "uniform"
};

/*! A user's own power delay profile. */
struct delay_profile {
    std::vector<double> delays; //!< seconds
    std::vector<double> powers_db;
};

/*! A coefficient r for r^|i−j|, a matrix, a 3GPP name, or an array. */
using correlation = std::variant<std::complex<double>, complex_matrix, std::string, linear_array>;

/*! What stats_estimator learns. link_powers is [n_rx][n_tx]. */
struct spatial_stats {
    correlation tx_corr, rx_corr;
    double k_factor = 0;
    std::optional<complex_matrix> los;
    std::vector<double> link_powers;
};

/*! \brief What a fading channel is like. Immutable. See mimosm_channel_stats_config. */
class MIMOSM_API channel_stats
{
public:
    using sptr = std::shared_ptr<channel_stats>;

    static sptr make(int n_tx, int n_rx, const correlation& tx_corr = {},
                     const correlation& rx_corr = {}, double k_factor = 0, double doppler = 0,
                     const std::variant<std::string, delay_profile>& profile = "flat",
                     double samp_rate = 1, double delay_spread = 0,
                     const std::optional<complex_matrix>& los = {},
                     std::optional<double> los_doppler = {}, double path_corr = 0,
                     const std::vector<double>& link_powers = {},
                     const std::vector<double>& link_dopplers = {});

    /*!
     * 27 models to choose from: EPA, EVA and ETU; at 18.5, 278 and 556 Hz; with low, medium and
     * high correlation. The last varies fastest.
     */
    static std::vector<sptr> lte_models(int n_tx, int n_rx, double samp_rate = 1);

    static std::vector<std::string> profile_names();

    /*! The same channel at another speed. */
    sptr with_doppler(double doppler) const;
    /*! The same profile and speed, with other statistics in space. */
    sptr with_space(const spatial_stats& space) const;

    /*! Everything with its names resolved. */
    const mimosm_channel_stats_values& values() const { return *mimosm_channel_stats_get(core()); }
    int n_tx() const { return values().n_tx; }
    int n_rx() const { return values().n_rx; }

    const mimosm_channel_stats* core() const { return d_core.get(); }

private:
    friend class cdl;
    /* From other statistics in space, or null for the same, and a Doppler frequency. */
    using remake = std::function<sptr(const spatial_stats*, double)>;

    channel_stats(std::shared_ptr<const mimosm_channel_stats> core, remake again)
        : d_core(std::move(core)), d_remake(std::move(again))
    {
    }

    std::shared_ptr<const mimosm_channel_stats> d_core;
    remake d_remake;
};

} // namespace gr::mimosm
