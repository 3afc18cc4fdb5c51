/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/cbdfb_receiver.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout cbdfb_ports(const codebook& book, const mimosm_cbdfb_config& config)
{
    const size_t n_tx = book.n_tx(), bits = static_cast<size_t>(config.block) * book.bits();
    frame_block::port_layout layout;
    layout.frame_uses = n_tx + config.block;
    layout.inputs = { port_group::signals("rx", layout.frame_uses, config.n_rx) };
    layout.outputs = { port_group::decisions(config.soft, bits),
                       port_group::matrices("csi", 1, config.n_rx, n_tx),
                       port_group::reals("noise_var", 1) };
    layout.realigns = true;
    layout.steady_uses = layout.frame_uses;
    layout.tag_offsets.resize(n_tx);
    for (size_t bit = 0; bit < bits; bit += book.bits())
        layout.tag_offsets.push_back(bit);
    return layout;
}

} // namespace

cbdfb_receiver::sptr cbdfb_receiver::make(const codebook::sptr& codebook, int n_rx, int block,
                                          int passes, const std::string& mode, bool soft,
                                          double llr_scale, double llr_clip, bool track_phase)
{
    const mimosm_cbdfb_config config{ core_of(codebook),
                                      n_rx,
                                      block,
                                      passes,
                                      choice<mimosm_cbdfb_mode>("mode", mode,
                                                                { "cluster", "hard", "soft" }),
                                      track_phase,
                                      soft,
                                      llr_scale,
                                      llr_clip };
    auto core = core_create(mimosm_cbdfb_create, mimosm_cbdfb_destroy, &config);
    return sptr(new cbdfb_receiver(codebook, config, std::move(core)));
}

cbdfb_receiver::cbdfb_receiver(const codebook::sptr& codebook, const mimosm_cbdfb_config& config,
                               core_ptr<mimosm_cbdfb> core)
    : frame_block("cbdfb_receiver", cbdfb_ports(*codebook, config)),
      d_codebook(codebook),
      d_core(std::move(core))
{
}

void cbdfb_receiver::run(const buffers& io, size_t frames)
{
    const mimosm_cbdfb_output output{ io.outputs[0], *io.out<gr_complex>(1), *io.out<float>(2) };
    mimosm_cbdfb_process(d_core.get(), io.in<gr_complex>(), &output, frames);
}

} // namespace gr::mimosm
