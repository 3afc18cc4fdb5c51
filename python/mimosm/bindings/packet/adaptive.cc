/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "calls.h"
#include "packet/packet_lists.h"
#include <gnuradio/mimosm/adaptive_rx.h>
#include <gnuradio/mimosm/adaptive_tx.h>

namespace gr::mimosm::bindings {

py::array process(adaptive_tx& block, argument packets) { return send_packets(block, packets); }

py::list process(adaptive_rx& block, argument rx, bool last)
{
    const input_arrays in({ port_group::signals("rx", 1, block.antennas()) }, py::make_tuple(rx));
    const auto* samples = reinterpret_cast<const gr_complex* const*>(in.ports.data());
    py::list packets;
    for (const auto& data : released([&] { return block.process(samples, in.lengths[0], last); }))
        packets.append(py::bytes(reinterpret_cast<const char*>(data.data()), data.size()));
    return packets;
}

py::dict counts(const adaptive_rx& block)
{
    const auto now = released([&] { return block.counts(); });
    return py::dict("bursts"_a = now.bursts, "bad_headers"_a = now.bad_headers,
                    "packets"_a = now.packets, "bad_packets"_a = now.bad_packets);
}

py::object status(adaptive_rx& block)
{
    return py::module_::import("pmt").attr("to_python")(released([&] { return block.status(); }));
}

py::tuple mode(const adaptive_tx& block)
{
    const auto names = released([&] { return block.mode(); });
    return py::make_tuple(names.first, names.second);
}

py::object recommended(const adaptive_rx& block)
{
    const auto names = released([&] { return block.recommended(); });
    return names.first.empty() ? py::object(py::none())
                               : py::object(py::make_tuple(names.first, names.second));
}

} // namespace gr::mimosm::bindings
