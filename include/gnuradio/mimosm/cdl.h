/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/cdl.h>
#include <gnuradio/mimosm/panel.h>

namespace gr::mimosm {

/*! How a cdl departs from the tables. */
struct cdl_scaling {
    double k_factor = 0;   //!< linear, for D and E; 0 keeps the table's
    bool normalise = true; //!< to the mean link power 1
    /*! Where the rays are to move, by mimosm_cdl_angle. */
    std::array<std::optional<mimosm_angle_spread>, MIMOSM_CDL_ANGLES> angles = {};
};

/*! \brief A channel CDL-A to E between two panels. Immutable. See mimosm_cdl_config. */
class MIMOSM_API cdl
{
public:
    using sptr = std::shared_ptr<cdl>;

    /*! The arguments of make, with the profile as its letter and both orientations set. */
    struct arguments {
        std::string profile;
        panel base, terminal;
        double delay_spread, doppler;
        std::array<double, 2> direction;
        bool uplink;
        double samp_rate;
        cdl_scaling scaling;
    };

    /*! \param direction the azimuth and zenith of the terminal's travel, in degrees */
    static sptr make(const std::string& profile, const panel& base, const panel& terminal,
                     double delay_spread, double doppler = 0,
                     const std::array<double, 2>& direction = { 0, 90 }, bool uplink = false,
                     double samp_rate = 1, const cdl_scaling& scaling = {});

    /*! The same channel at another speed. */
    sptr with_doppler(double doppler) const;

    const arguments& given() const { return d_given; }
    const mimosm_cdl_values& values() const { return *mimosm_cdl_get(d_core.get()); }
    int n_tx() const { return d_stats->n_tx(); }
    int n_rx() const { return d_stats->n_rx(); }

    /*! The nearest Kronecker channel, for the estimators. They are mismatched with it. */
    const channel_stats::sptr& stats() const { return d_stats; }
    /*! This channel itself, as the `stats` of fading_source and grid_fading_source. */
    channel_stats::sptr rays() const;

private:
    explicit cdl(arguments given);

    arguments d_given;
    std::shared_ptr<mimosm_cdl> d_core;
    channel_stats::sptr d_stats;
};

} // namespace gr::mimosm
