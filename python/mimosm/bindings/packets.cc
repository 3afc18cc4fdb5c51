/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "block_class.h"
#include <gnuradio/mimosm/fec.h>
#include <gnuradio/mimosm/packet_framing.h>
#include <gnuradio/mimosm/packet_header.h>

namespace gr::mimosm::bindings {

void bind_packets(py::module_& module)
{
    py::class_<packet_framer, gr::block, gr::basic_block, packet_framer::sptr>(
        module, "packet_framer",
        R"(PDUs on the port pdus -> bits, header. Adds a CRC, codes, interleaves and scrambles.

capacity: the payload's bits in a burst. A PDU takes as many bursts as it needs.
coding: 'none', '1/2', '2/3' or '3/4'. mtu: the most bytes of a PDU.)")
        .def(py::init([](argument capacity, argument coding, argument mtu) {
                 return packet_framer::make(to_int("capacity", capacity), to_text("coding", coding),
                                            to_int("mtu", mtu));
             }),
             "capacity"_a, "coding"_a = "1/2", "mtu"_a = 1500)
        .def_property_readonly("bytes_per_burst", &packet_framer::bytes_per_burst)
        .def_property_readonly("refused", &packet_framer::refused,
                               "Messages that were too long, or no PDUs.")
        .def(
            "process",
            [](packet_framer& block, argument data) {
                if (!py::isinstance<py::bytes>(data))
                    refuse("data", "bytes", data);
                const auto text = data.cast<std::string>();
                const auto [bits, header] = released([&] {
                    return block.process({ text.begin(), text.end() });
                });
                return py::make_tuple(
                    py::array(static_cast<py::ssize_t>(bits.size()), bits.data()),
                    py::array(static_cast<py::ssize_t>(header.size()), header.data()));
            },
            "data"_a, "Both outputs for one PDU, without the scheduler.");

    block_class<packet_deframer>(
        module, "packet_deframer",
        R"(soft bits, header -> PDUs on the port pdus. The output is 1 for each burst that completes one.

streams: adds an input for that many EVMs, from evm_meter.)")
        .def(py::init([](argument capacity, argument coding, argument mtu, argument streams) {
                 return packet_deframer::make(to_int("capacity", capacity),
                                              to_text("coding", coding), to_int("mtu", mtu),
                                              to_int("streams", streams));
             }),
             "capacity"_a, "coding"_a = "1/2", "mtu"_a = 1500, "streams"_a = 0)
        .def("counts",
             [](const packet_deframer& block) {
                 const auto now = released([&] { return block.counts(); });
                 return py::dict("bursts"_a = now.bursts, "bad_headers"_a = now.bad_headers,
                                 "packets"_a = now.packets, "bad_packets"_a = now.bad_packets);
             })
        .def(
            "packets",
            [](packet_deframer& block) {
                py::list list;
                for (const auto& data : released([&] { return block.packets(); }))
                    list.append(py::bytes(std::string(data.begin(), data.end())));
                return list;
            },
            "Takes the PDUs that process has completed since the last call.");

    block_class<fec_block>(module, "fec_block", "The base of fec_encoder and fec_decoder.")
        .def_property_readonly("bits", &fec_block::bits, "The data bits of a block.");

    block_class<fec_encoder, fec_block>(
        module, "fec_encoder",
        R"(bits -> coded bits, by gr-fec's convolutional code, interleaved and scrambled.

capacity: the coded bits of a block. coding: 'none', '1/2', '2/3' or '3/4'.)")
        .def(py::init([](argument capacity, argument coding) {
                 return fec_encoder::make(to_int("capacity", capacity), to_text("coding", coding));
             }),
             "capacity"_a, "coding"_a = "1/2");

    block_class<fec_decoder, fec_block>(
        module, "fec_decoder", R"(soft bits -> bits, for a fec_encoder with the same arguments.)")
        .def(py::init([](argument capacity, argument coding) {
                 return fec_decoder::make(to_int("capacity", capacity), to_text("coding", coding));
             }),
             "capacity"_a, "coding"_a = "1/2");

    block_class<header_insert>(module, "header_insert",
                               R"(tx (the payload), header -> tx (the data of the format's grid).)")
        .def(py::init([](argument format) { return header_insert::make(to_format(format)); }),
             "format"_a);

    block_class<header_parser>(
        module, "header_parser",
        R"(rx, csi (the data of the format's grid, at a noise variance of 1) -> those of the payload, and header.)")
        .def(py::init([](argument format, argument n_rx) {
                 return header_parser::make(to_format(format), to_int("n_rx", n_rx));
             }),
             "format"_a, "n_rx"_a);

    block_class<evm_meter>(
        module, "evm_meter",
        R"(rx, csi, soft bits -> each stream's EVM in dB, for every `uses` channel uses.

It is what the decisions leave, through the MMSE equaliser, for a noise variance near 1.)")
        .def(py::init([](argument book, argument n_rx, argument uses) {
                 return evm_meter::make(to_codebook(book), to_int("n_rx", n_rx),
                                        to_int("uses", uses));
             }),
             "codebook"_a, "n_rx"_a, "uses"_a);
}

} // namespace gr::mimosm::bindings
