/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/panel.h>

namespace gr::mimosm {

mimosm_panel panel::core() const
{
    require_range("the number of slants", static_cast<int64_t>(slants.size()), 1,
                  MIMOSM_MAX_SLANTS);
    const auto angles = orientation.value_or(std::array<double, 3>{});
    const mimosm_panel result{ rows,
                               columns,
                               static_cast<int>(slants.size()),
                               { slants.front(), slants.back() },
                               choice<mimosm_pattern>("pattern", pattern,
                                                      { "isotropic", "sector" }),
                               { angles[0], angles[1], angles[2] },
                               { spacing[0], spacing[1] } };
    core_call(mimosm_panel_elements, &result);
    return result;
}

int panel::n_elements() const
{
    const mimosm_panel described = core();
    return mimosm_panel_elements(&described, nullptr);
}

std::vector<std::complex<double>> panel::response(double azimuth, double zenith) const
{
    const mimosm_panel described = core();
    flat_matrix fields(2 * static_cast<size_t>(n_elements()));
    core_call(mimosm_panel_response, &described, azimuth, zenith, fields.data());
    return fields;
}

} // namespace gr::mimosm
