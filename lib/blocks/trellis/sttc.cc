/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/sttc.h>

namespace gr::mimosm {

namespace {

/* The clock counts bits. */
frame_block::port_layout encoder_ports(const trellis_code& code, int packet)
{
    const size_t per_step = code.bits(), bits = per_step * packet;
    frame_block::port_layout layout{ { port_group::bits("bits", bits) },
                                     { port_group::signals("tx", code.uses(packet), code.n_tx()) },
                                     bits };
    for (size_t bit = 0; bit < bits; bit++)
        layout.tag_offsets.push_back(bit / per_step * code.values().slots);
    return layout;
}

/* Tags on the tail go to the last step. */
frame_block::port_layout decoder_ports(const trellis_code& code,
                                       const mimosm_sttc_decoder_config& config)
{
    const size_t uses = code.uses(config.packet), packet = config.packet, per_step = code.bits();
    frame_block::port_layout layout{ { port_group::signals("rx", uses, config.n_rx),
                                       port_group::csi(config.n_rx, code.n_tx(), config.hold) },
                                     { port_group::bits("bits", packet * per_step) },
                                     uses };
    if (config.weighted)
        layout.inputs.push_back(port_group::matrices("variance", uses, config.n_rx, code.n_tx(),
                                                     port_group::item_type::real));
    layout.realigns = true;
    for (size_t use = 0; use < uses; use++)
        layout.tag_offsets.push_back(std::min(use / code.values().slots, packet - 1) * per_step);
    return layout;
}

} // namespace

sttc_encoder::sptr sttc_encoder::make(const trellis_code::sptr& code, int packet)
{
    auto core =
        core_create(mimosm_sttc_encoder_create, mimosm_sttc_encoder_destroy, core_of(code), packet);
    return sptr(new sttc_encoder(code, packet, std::move(core)));
}

sttc_encoder::sttc_encoder(const trellis_code::sptr& code, int packet,
                           core_ptr<mimosm_sttc_encoder> core)
    : frame_block("sttc_encoder", encoder_ports(*code, packet)),
      d_code(code),
      d_core(std::move(core))
{
}

void sttc_encoder::run(const buffers& io, size_t frames)
{
    mimosm_sttc_encoder_process(d_core.get(), *io.in<uint8_t>(), io.out<gr_complex>(), frames);
}

sttc_decoder::sptr sttc_decoder::make(const trellis_code::sptr& code, int n_rx, int packet,
                                      int64_t hold, bool weighted, double noise_var)
{
    const mimosm_sttc_decoder_config config{
        core_of(code), n_rx, packet, hold, weighted, noise_var
    };
    auto core = core_create(mimosm_sttc_decoder_create, mimosm_sttc_decoder_destroy, &config);
    return sptr(new sttc_decoder(code, config, std::move(core)));
}

sttc_decoder::sttc_decoder(const trellis_code::sptr& code, const mimosm_sttc_decoder_config& config,
                           core_ptr<mimosm_sttc_decoder> core)
    : frame_block("sttc_decoder", decoder_ports(*code, config)),
      d_code(code),
      d_core(std::move(core))
{
}

void sttc_decoder::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_sttc_decoder_set_noise_var, d_core.get(), noise_var);
}

void sttc_decoder::run(const buffers& io, size_t frames)
{
    const size_t n_rx = layout().inputs[0].antennas;
    mimosm_sttc_decoder_process(d_core.get(), io.in<gr_complex>(), *io.in<gr_complex>(n_rx),
                                layout().inputs.size() > 2 ? *io.in<float>(n_rx + 1) : nullptr,
                                *io.out<uint8_t>(), frames);
}

void sttc_decoder::skip(const buffers& io, size_t uses)
{
    mimosm_sttc_decoder_skip(d_core.get(), *io.in<gr_complex>(layout().inputs[0].antennas), uses);
}

} // namespace gr::mimosm
