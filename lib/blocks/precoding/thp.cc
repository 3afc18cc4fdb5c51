/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/ordering.h"
#include <gnuradio/mimosm/thp.h>

namespace gr::mimosm {

namespace {

frame_block::port_layout receiver_ports(const mimosm_thp_receiver_config& config, int bits)
{
    const mimosm_thp_config& link = config.link;
    frame_block::port_layout layout{ { port_group::signals("rx", 1, link.n_rx),
                                       port_group::csi(link.n_rx, link.n_tx, link.hold) },
                                     { port_group::decisions(config.output.soft, bits) } };
    if (config.follows)
        layout.inputs.push_back(port_group::held("known", link.n_rx, link.n_tx, config.known_hold));
    return layout;
}

} // namespace

thp_precoder::sptr thp_precoder::make(int n_tx, int n_rx, const std::string& modulation,
                                      int64_t hold, const std::string& ordering,
                                      const std::string& method, double noise_var, int filter_bits,
                                      const loop_options& loop)
{
    const timing times(loop, hold);
    const mimosm_thp_config config{ n_tx,
                                    n_rx,
                                    modulation.c_str(),
                                    times.hold,
                                    to_ordering(ordering),
                                    is_mmse(method),
                                    noise_var,
                                    filter_bits };
    auto core = core_create(mimosm_thp_precoder_create, mimosm_thp_precoder_destroy, &config);
    return sptr(new thp_precoder(config, times, std::move(core)));
}

thp_precoder::thp_precoder(const mimosm_thp_config& config, const timing& times,
                           core_ptr<mimosm_thp_precoder> core)
    : closed_loop_precoder("thp_precoder",
                           { { port_group::bits("bits", mimosm_thp_precoder_bits(core.get())) },
                             { port_group::signals("tx", 1, config.n_tx) } },
                           { false, config.n_rx, config.n_tx, times.subcarriers }, times),
      d_core(std::move(core))
{
}

void thp_precoder::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_thp_precoder_set_noise_var, d_core.get(), noise_var);
}

void thp_precoder::precode(const buffers& io, const gr_complex* csi, size_t /*count*/,
                           size_t frames)
{
    mimosm_thp_precoder_process(d_core.get(), *io.in<uint8_t>(), csi, io.out<gr_complex>(), frames);
}

layered_receiver::layered_receiver(const std::string& name,
                                   const mimosm_thp_receiver_config& config,
                                   core_ptr<mimosm_thp_receiver> core)
    : frame_block(name, receiver_ports(config, mimosm_thp_receiver_bits(core.get()))),
      d_core(std::move(core))
{
}

void layered_receiver::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_thp_receiver_set_noise_var, d_core.get(), noise_var);
}

void layered_receiver::run(const buffers& io, size_t frames)
{
    const gr_complex* const* matrices = io.in<gr_complex>(layout().inputs[0].antennas);
    mimosm_thp_receiver_process(d_core.get(), io.in<gr_complex>(), matrices[0],
                                layout().inputs.size() > 2 ? matrices[1] : nullptr, io.outputs[0],
                                frames);
}

thp_receiver::sptr thp_receiver::make(int n_tx, int n_rx, const std::string& modulation,
                                      int64_t hold, const std::string& ordering, double noise_var,
                                      bool soft, double llr_scale, double llr_clip,
                                      const std::string& method, int filter_bits, bool wrap_all,
                                      std::optional<int64_t> known_hold)
{
    require_range("known_hold", known_hold.value_or(0), 0, INT32_MAX);
    const mimosm_thp_receiver_config config{ { n_tx, n_rx, modulation.c_str(), hold,
                                               to_ordering(ordering), is_mmse(method), noise_var,
                                               filter_bits },
                                             { soft, llr_scale, llr_clip },
                                             wrap_all,
                                             known_hold.has_value(),
                                             known_hold.value_or(0) };
    auto core = core_create(mimosm_thp_receiver_create, mimosm_thp_receiver_destroy, &config);
    return sptr(new thp_receiver("thp_receiver", config, std::move(core)));
}

} // namespace gr::mimosm
