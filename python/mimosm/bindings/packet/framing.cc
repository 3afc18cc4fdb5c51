/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include <gnuradio/mimosm/packet_deframer.h>
#include <gnuradio/mimosm/packet_framer.h>

namespace gr::mimosm::bindings {

py::tuple process(packet_framer& block, argument data)
{
    if (!py::isinstance<py::bytes>(data))
        refuse("data", "bytes", data);
    const auto text = data.cast<std::string>();
    const auto [bits, header] = released([&] {
        return block.process({ text.begin(), text.end() });
    });
    return py::make_tuple(to_numpy(bits, -1), to_numpy(header, -1));
}

py::dict counts(const packet_deframer& block)
{
    const auto now = released([&] { return block.counts(); });
    return py::dict("bursts"_a = now.bursts, "bad_headers"_a = now.bad_headers,
                    "packets"_a = now.packets, "bad_packets"_a = now.bad_packets);
}

py::list packets(packet_deframer& block)
{
    py::list list;
    for (const auto& data : released([&] { return block.packets(); }))
        list.append(py::bytes(std::string(data.begin(), data.end())));
    return list;
}

} // namespace gr::mimosm::bindings
