/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/impairments.h>

namespace gr::mimosm::bindings {

impairments::sptr make_impairments(int antennas, argument frequency_offset, double clock_ppm,
                                   double phase_noise, argument gains_db, argument phases,
                                   argument skews, int phase_hold, double iq_gain_db,
                                   double iq_phase, argument dc, double clip, int drop_period,
                                   int drop_length, bool independent, double samp_rate,
                                   uint64_t seed)
{
    const auto each = [antennas](const char* name, argument value) {
        if (value.is_none())
            refuse(name, "a number, or one for each antenna", value);
        return to_links(name, value, 1, antennas);
    };
    const auto offsets = each("frequency_offset", frequency_offset),
               gains = each("gains_db", gains_db), turns = each("phases", phases),
               delays = each("skews", skews);
    const py::array constant = to_array("dc", dc, "iufc", "a number");
    if (constant.ndim())
        refuse("dc", "a number", dc);
    return impairments::make({ antennas, offsets.data(), clock_ppm, phase_noise, independent,
                               gains.data(), turns.data(), delays.data(), phase_hold, iq_gain_db,
                               iq_phase, constant.attr("item")().cast<std::complex<double>>(), clip,
                               drop_period, drop_length, seed },
                             samp_rate);
}

} // namespace gr::mimosm::bindings
