/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "precoding/ordering.h"
#include <gnuradio/mimosm/thp_downlink.h>

namespace gr::mimosm {

namespace {

size_t data_of(const mimosm_downlink_frame& frame)
{
    return static_cast<size_t>(frame.block) * frame.subcarriers;
}

size_t pilots_of(const mimosm_downlink_frame& frame)
{
    return static_cast<size_t>(frame.users) * frame.pilots * frame.subcarriers;
}

frame_block::port_layout transmitter_ports(const mimosm_downlink_frame& frame, int n_tx, int bits)
{
    const size_t uses = pilots_of(frame) + data_of(frame);
    auto data = port_group::bits("bits", data_of(frame) * bits);
    data.antennas = frame.users;
    return { { data }, { port_group::signals("tx", uses, n_tx) }, uses };
}

frame_block::port_layout user_ports(const mimosm_thp_user_config& config, int bits)
{
    const size_t pilots = pilots_of(config.frame), uses = pilots + data_of(config.frame);
    frame_block::port_layout layout{ { port_group::signals("rx", uses, 0) },
                                     { port_group::decisions(config.output.soft,
                                                             data_of(config.frame) * bits) },
                                     uses };
    layout.realigns = true;
    layout.steady_uses = uses;
    for (size_t use = 0; use < uses; use++)
        layout.tag_offsets.push_back((std::max(use, pilots) - pilots) * bits);
    return layout;
}

} // namespace

thp_downlink::sptr thp_downlink::make(int n_tx, int users, const std::string& modulation, int block,
                                      int pilots, int subcarriers, const std::string& ordering,
                                      const std::string& feedback)
{
    const mimosm_downlink_frame frame{ users, modulation.c_str(), block, pilots, subcarriers };
    auto core = core_create(mimosm_thp_downlink_create, mimosm_thp_downlink_destroy, &frame, n_tx,
                            to_ordering(ordering));
    timing times({ feedback }, static_cast<int64_t>(pilots_of(frame) + data_of(frame)));
    times.per_hold = times.subcarriers = subcarriers;
    return sptr(new thp_downlink(frame, n_tx, times, std::move(core)));
}

thp_downlink::thp_downlink(const mimosm_downlink_frame& frame, int n_tx, const timing& times,
                           core_ptr<mimosm_thp_downlink> core)
    : closed_loop_precoder("thp_downlink",
                           transmitter_ports(frame, n_tx, mimosm_thp_downlink_bits(core.get())),
                           { false, frame.users, n_tx, frame.subcarriers }, times),
      d_core(std::move(core))
{
}

void thp_downlink::precode(const buffers& io, const gr_complex* csi, size_t /*count*/,
                           size_t frames)
{
    mimosm_thp_downlink_process(d_core.get(), io.in<uint8_t>(), csi, io.out<gr_complex>(), frames);
}

thp_user::sptr thp_user::make(int user, int users, const std::string& modulation, int block,
                              int pilots, int subcarriers, double noise_var, bool soft,
                              double llr_scale, double llr_clip, int sweeps)
{
    const mimosm_thp_user_config config{ { users, modulation.c_str(), block, pilots, subcarriers },
                                         user,
                                         noise_var,
                                         sweeps,
                                         { soft, llr_scale, llr_clip } };
    auto core = core_create(mimosm_thp_user_create, mimosm_thp_user_destroy, &config);
    return sptr(new thp_user(config, std::move(core)));
}

thp_user::thp_user(const mimosm_thp_user_config& config, core_ptr<mimosm_thp_user> core)
    : frame_block("thp_user", user_ports(config, mimosm_thp_user_bits(core.get()))),
      d_core(std::move(core))
{
}

void thp_user::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_thp_user_set_noise_var, d_core.get(), noise_var);
}

void thp_user::run(const buffers& io, size_t frames)
{
    mimosm_thp_user_process(d_core.get(), *io.in<gr_complex>(), io.outputs[0], frames);
}

} // namespace gr::mimosm
