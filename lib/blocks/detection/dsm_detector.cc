/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/dsm.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout dsm_detector_ports(size_t n_tx, size_t n_rx, size_t block, size_t bits)
{
    frame_block::port_layout layout;
    layout.frame_uses = n_tx * (block + 1);
    layout.inputs = { port_group::signals("rx", layout.frame_uses, n_rx) };
    layout.outputs = { port_group::bits("bits", block * bits) };
    layout.realigns = true;
    layout.steady_uses = 2 * n_tx;
    layout.tag_offsets.resize(n_tx);
    for (size_t use = 0; use < n_tx * block; use++)
        layout.tag_offsets.push_back(use / n_tx * bits);
    return layout;
}

} // namespace

dsm_detector::sptr dsm_detector::make(int n_tx, int n_rx, const std::string& modulation, int block)
{
    const mimosm_dsm_config config{ n_tx, modulation.c_str(), block };
    auto core = core_create(mimosm_dsm_detector_create, mimosm_dsm_detector_destroy, &config, n_rx);
    return sptr(new dsm_detector(config, n_rx, std::move(core)));
}

dsm_detector::dsm_detector(const mimosm_dsm_config& config, int n_rx,
                           core_ptr<mimosm_dsm_detector> core)
    : frame_block("dsm_detector", dsm_detector_ports(config.n_tx, n_rx, config.block,
                                                     mimosm_dsm_detector_bits(core.get()))),
      d_core(std::move(core))
{
}

void dsm_detector::run(const buffers& io, size_t frames)
{
    mimosm_dsm_detector_process(d_core.get(), io.in<gr_complex>(), *io.out<uint8_t>(), frames);
}

} // namespace gr::mimosm
