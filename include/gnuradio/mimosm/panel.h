/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/api.h>
#include <gnuradio/mimosm/core/panel.h>

#include <array>
#include <optional>

namespace gr::mimosm {

/*! \brief A rectangular antenna array, with angles in degrees. See mimosm_panel. */
struct MIMOSM_API panel {
    int rows = 1, columns = 1;
    std::vector<double> slants = { 0 }; //!< of the one or two elements at each place
    std::string pattern = "isotropic";  //!< or "sector"
    /*! Bearing, downtilt and roll. By default upright, and in a cdl facing the other end. */
    std::optional<std::array<double, 3>> orientation = {};
    std::array<double, 2> spacing = { 0.5, 0.5 }; //!< vertical, horizontal; wavelengths

    /*! These throw std::invalid_argument if the panel is invalid. */
    mimosm_panel core() const;
    int n_elements() const;
    /*! The field of each element towards one direction: [element][along zenith, azimuth]. */
    std::vector<std::complex<double>> response(double azimuth, double zenith = 90) const;
};

} // namespace gr::mimosm
