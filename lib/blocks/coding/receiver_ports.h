/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The ports of the receivers that both detect and decode. */
#pragma once

#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

struct decoding_shape {
    size_t n_tx, n_rx;
    int64_t hold;
    size_t uses, blocks, k; // of a frame, and the data bits of each block
};

inline frame_block::port_layout decoding_ports(const decoding_shape& shape, bool weighted,
                                               bool verdict)
{
    if (weighted && shape.hold != 1)
        throw std::invalid_argument(
            "hold must be 1 with weighted, as an estimator gives a matrix for each element");
    frame_block::port_layout layout;
    layout.inputs = { port_group::signals("rx", shape.uses, shape.n_rx),
                      port_group::csi(shape.n_rx, shape.n_tx, shape.hold) };
    if (weighted)
        layout.inputs.push_back(port_group::matrices("variances", shape.uses, shape.n_rx,
                                                     shape.n_tx, port_group::item_type::real));
    layout.outputs = { port_group::bits("bits", shape.blocks * shape.k) };
    if (verdict)
        layout.outputs.push_back(port_group::bits("verdict", shape.blocks));
    layout.frame_uses = shape.uses;
    layout.realigns = true;
    return layout;
}

/* `process` is the C function of such a receiver. */
template <typename Process, typename Core, typename Buffers>
void run_decoding(Process process, Core* core, const frame_block::port_layout& layout,
                  const Buffers& io, size_t frames)
{
    const size_t n_rx = layout.inputs[0].antennas;
    process(core, io.template in<gr_complex>(), *io.template in<gr_complex>(n_rx),
            layout.inputs.size() > 2 ? *io.template in<float>(n_rx + 1) : nullptr,
            *io.template out<uint8_t>(),
            layout.outputs.size() > 1 ? *io.template out<uint8_t>(1) : nullptr, frames);
}

} // namespace gr::mimosm
