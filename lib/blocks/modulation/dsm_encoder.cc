/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/dsm.h>

namespace gr::mimosm {

namespace {

/* The clock counts bits. A tag goes to its codeword, or from the first bit to the frame's start. */
frame_block::port_layout dsm_encoder_ports(size_t n_tx, size_t block, size_t bits)
{
    frame_block::port_layout layout{ { port_group::bits("bits", block * bits) },
                                     { port_group::signals("tx", n_tx * (block + 1), n_tx) },
                                     block * bits };
    for (size_t bit = 0; bit < block * bits; bit++)
        layout.tag_offsets.push_back(bit ? (bit / bits + 1) * n_tx : 0);
    return layout;
}

} // namespace

dsm_encoder::sptr dsm_encoder::make(int n_tx, const std::string& modulation, int block)
{
    const mimosm_dsm_config config{ n_tx, modulation.c_str(), block };
    auto core = core_create(mimosm_dsm_encoder_create, mimosm_dsm_encoder_destroy, &config);
    return sptr(new dsm_encoder(config, std::move(core)));
}

dsm_encoder::dsm_encoder(const mimosm_dsm_config& config, core_ptr<mimosm_dsm_encoder> core)
    : frame_block("dsm_encoder", dsm_encoder_ports(config.n_tx, config.block,
                                                   mimosm_dsm_encoder_bits(core.get()))),
      d_core(std::move(core))
{
}

void dsm_encoder::run(const buffers& io, size_t frames)
{
    mimosm_dsm_encoder_process(d_core.get(), *io.in<uint8_t>(), io.out<gr_complex>(), frames);
}

} // namespace gr::mimosm
