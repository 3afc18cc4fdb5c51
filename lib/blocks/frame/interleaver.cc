/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/core/interleaver.h>
#include <gnuradio/mimosm/core/pilot_grid.h>
#include <gnuradio/mimosm/interleaver.h>

namespace gr::mimosm {

namespace {

size_t block_size(int length, int depth, int64_t values_per_use)
{
    require_range("length", length, 1, MIMOSM_MAX_ELEMENTS);
    require_range("depth", depth, 1, MIMOSM_MAX_ELEMENTS);
    const int64_t size = int64_t{ length } * depth;
    require_range("length x depth", size, 1,
                  std::min<int64_t>(MIMOSM_MAX_ELEMENTS, MIMOSM_MAX_FRAME_CSI / values_per_use));
    return size;
}

frame_block::port_layout both_ways(std::vector<port_group> ports, size_t rows, size_t columns,
                                   bool realigns)
{
    frame_block::port_layout layout{ ports, std::move(ports), rows * columns };
    layout.realigns = realigns;
    for (size_t use = 0; use < rows * columns; use++)
        layout.tag_offsets.push_back(use % columns * rows + use / columns);
    return layout;
}

} // namespace

block_interleaver::block_interleaver(const std::string& name, std::vector<port_group> ports,
                                     size_t rows, size_t columns)
    : frame_block(name, both_ways(std::move(ports), rows, columns, name == "deinterleaver")),
      d_rows(rows),
      d_columns(columns)
{
}

void block_interleaver::run(const buffers& io, size_t frames)
{
    size_t port = 0;
    for (const auto& group : layout().inputs)
        for (const size_t end = port + group.ports(); port < end && io.outputs[port]; port++)
            mimosm_interleave(io.inputs[port], io.outputs[port], d_rows, d_columns,
                              group.item_size(), frames);
}

interleaver::sptr interleaver::make(int n_tx, int length, int depth)
{
    require_range("n_tx", n_tx, 1, MIMOSM_MAX_ANTENNAS);
    return sptr(new interleaver(
        "interleaver", { port_group::signals("tx", block_size(length, depth, n_tx), n_tx) }, depth,
        length));
}

deinterleaver::sptr deinterleaver::make(int n_tx, int n_rx, int length, int depth, bool variances)
{
    require_range(variances ? "n_tx, with variances," : "n_tx", n_tx, variances ? 1 : 0,
                  MIMOSM_MAX_ANTENNAS);
    require_range("n_rx", n_rx, 1, MIMOSM_MAX_ANTENNAS);
    const size_t size = block_size(length, depth, int64_t{ n_rx } * std::max(n_tx, 1));
    std::vector<port_group> ports{ port_group::signals("rx", size, n_rx) };
    if (n_tx)
        ports.push_back(port_group::matrices("csi", size, n_rx, n_tx));
    if (variances)
        ports.push_back(
            port_group::matrices("variance", size, n_rx, n_tx, port_group::item_type::real));
    return sptr(new deinterleaver("deinterleaver", std::move(ports), length, depth));
}

} // namespace gr::mimosm
