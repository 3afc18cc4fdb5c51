/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include <gnuradio/mimosm/apply_channel.h>

namespace gr::mimosm {

apply_channel::sptr apply_channel::make(int n_tx, int n_rx, double noise_var, int64_t hold,
                                        uint64_t seed)
{
    const mimosm_apply_channel_config config{ n_tx, n_rx, noise_var, hold, seed };
    auto core = core_create(mimosm_apply_channel_create, mimosm_apply_channel_destroy, &config);
    return sptr(new apply_channel(config, std::move(core)));
}

apply_channel::apply_channel(const mimosm_apply_channel_config& config,
                             core_ptr<mimosm_apply_channel> core)
    : frame_block("apply_channel", { { port_group::signals("tx", 1, config.n_tx),
                                       port_group::csi(config.n_rx, config.n_tx, config.hold) },
                                     { port_group::signals("rx", 1, config.n_rx) } }),
      d_seed(config.seed),
      d_core(std::move(core))
{
}

void apply_channel::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_apply_channel_set_noise_var, d_core.get(), noise_var);
}

void apply_channel::run(const buffers& io, size_t frames)
{
    mimosm_apply_channel_process(d_core.get(), io.in<gr_complex>(),
                                 *io.in<gr_complex>(layout().inputs[0].antennas),
                                 io.out<gr_complex>(), frames);
}

} // namespace gr::mimosm
