/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include "core_call.h"
#include <gnuradio/mimosm/burst_format.h>
#include <gnuradio/mimosm/core/burst_cutter.h>

namespace gr::mimosm::bindings {

/* A recording's samples, and a cutter for as many antennas. */
struct burst_cutting {
    burst_cutting(const burst_format::sptr& format, argument rx)
        : samples(to_array("rx", rx, "iufc", "an array [antenna, time]")),
          core(core_create(mimosm_burst_cutter_create, mimosm_burst_cutter_destroy, format->core(),
                           samples.ndim() == 2 ? static_cast<int>(samples.shape(0)) : 1)),
          length(static_cast<size_t>(samples.ndim() == 2 ? samples.shape(1) : samples.size()))
    {
        if (samples.ndim() != 2)
            throw py::value_error("rx must be an array [antenna, time], not " +
                                  shape_text(samples));
        for (py::ssize_t antenna = 0; antenna < samples.shape(0); antenna++)
            antennas.push_back(samples.data() + antenna * length);
    }

    dense_array<gr_complex> samples;
    core_ptr<mimosm_burst_cutter> core;
    size_t length;
    std::vector<const gr_complex*> antennas;
};

py::array cut_burst(const burst_format::sptr& format, argument rx, int first, int length,
                    double frequency_offset, double power_db)
{
    const burst_cutting in(format, rx);
    require_range("length", length, 0, static_cast<int64_t>(in.length));
    const auto count = static_cast<size_t>(length);
    py::array_t<gr_complex> cut({ in.antennas.size(), count });
    std::vector<gr_complex*> out(in.antennas.size());
    for (size_t antenna = 0; antenna < out.size(); antenna++)
        out[antenna] = cut.mutable_data() + antenna * count;
    const mimosm_burst burst{ first, first, frequency_offset, std::pow(10, power_db / 10), 1 };
    released([&] {
        core_call(mimosm_burst_cutter_cut, in.core.get(), in.antennas.data(), in.length, &burst,
                  out.data(), count);
    });
    return cut;
}

size_t burst_symbols(const burst_format::sptr& format, argument rx, int delay)
{
    const burst_cutting in(format, rx);
    require_range("delay", delay, 0, static_cast<int64_t>(in.length));
    const mimosm_burst burst{ delay, 0, 0, 1, 1 };
    return released([&] {
        return mimosm_burst_cutter_symbols(in.core.get(), in.antennas.data(), in.length, &burst);
    });
}

} // namespace gr::mimosm::bindings
