/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/burst_detector.h>

namespace gr::mimosm::bindings {

py::list found(burst_detector& block)
{
    py::list bursts;
    for (const auto& burst : released([&] { return block.found(); }))
        bursts.append(py::dict("start"_a = burst.start, "first"_a = burst.first,
                               "frequency_offset"_a = burst.frequency_offset,
                               "power_db"_a = 10 * std::log10(burst.power),
                               "quality"_a = burst.quality));
    return bursts;
}

py::object status(burst_detector& block)
{
    return py::module_::import("pmt").attr("to_python")(released([&] { return block.status(); }));
}

} // namespace gr::mimosm::bindings
