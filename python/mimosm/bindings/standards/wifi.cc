/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "packet/packet_lists.h"
#include "standards/plain_dictionary.h"
#include <gnuradio/mimosm/wifi_rx.h>
#include <gnuradio/mimosm/wifi_tx.h>

namespace gr::mimosm::bindings {

py::list process(wifi_rx& block, argument rx, bool last)
{
    const input_arrays in({ port_group::signals("rx", 1, block.antennas()) }, py::make_tuple(rx));
    const auto* samples = reinterpret_cast<const gr_complex* const*>(in.ports.data());
    py::list frames;
    for (const auto& found :
         released([&] { return block.process(samples, in.lengths[0], last); })) {
        auto frame = plain_dictionary(found.about);
        for (const char* key : { "rate_mbps", "mcs", "streams", "stbc", "short_guard", "aggregate",
                                 "length", "skipped" })
            frame.attr("setdefault")(key);
        py::list packets;
        for (const auto& mpdu : found.mpdus)
            packets.append(py::bytes(reinterpret_cast<const char*>(mpdu.data()), mpdu.size()));
        frame["packets"] = packets;
        frame["channel"] =
            to_numpy(found.channel, int{ MIMOSM_WIFI_SUBCARRIERS }, block.antennas(), -1);
        frames.append(frame);
    }
    return frames;
}

py::dict counts(const wifi_rx& block)
{
    const auto now = released([&] { return block.counts(); });
    return py::dict("frames"_a = now.frames, "skipped"_a = now.skipped,
                    "bad_headers"_a = now.bad_headers, "good"_a = now.good, "bad"_a = now.bad);
}

py::array process(wifi_tx& block, argument packets) { return send_packets(block, packets); }

} // namespace gr::mimosm::bindings
