/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include "calls.h"

namespace gr::mimosm::bindings {

/* A transmitter's `process`, from a list of bytes objects to [antenna, time]. */
template <typename Block>
py::array send_packets(Block& block, argument packets)
{
    if (!py::isinstance<py::iterable>(packets) || py::isinstance<py::bytes>(packets))
        refuse("packets", "a list of bytes objects", packets);
    std::vector<std::vector<uint8_t>> list;
    for (const auto packet : packets) {
        if (!py::isinstance<py::bytes>(packet))
            refuse("each of packets", "bytes", packet);
        const auto text = packet.cast<std::string>();
        list.emplace_back(text.begin(), text.end());
    }
    py::list antennas;
    for (const auto& samples : released([&] { return block.process(list); }))
        antennas.append(to_numpy(samples.data(), samples.size()));
    return py::module_::import("numpy").attr("stack")(antennas);
}

} // namespace gr::mimosm::bindings
