/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/fading.h"
#include <gnuradio/mimosm/kronecker_channel.h>

namespace gr::mimosm {

kronecker_channel::sptr kronecker_channel::make(const channel_stats::sptr& stats, double noise_var,
                                                int64_t hold, uint64_t seed, int fft_size,
                                                const std::vector<int>& subcarriers,
                                                bool remove_latency)
{
    const auto config = fading_config(stats, hold, seed, fft_size, subcarriers);
    return sptr(new kronecker_channel("kronecker_channel", stats, config, remove_latency,
                                      channel_core(config, noise_var, remove_latency)));
}

kronecker_channel::kronecker_channel(const std::string& name, const channel_stats::sptr& stats,
                                     const mimosm_fading_config& config, bool remove_latency,
                                     core_ptr<mimosm_kronecker_channel> core)
    : frame_block(name, { { port_group::signals("tx", 1, stats->n_tx()) },
                          { port_group::signals("rx", 1, stats->n_rx()),
                            port_group::csi(stats->n_rx(), stats->n_tx(), config.hold,
                                            mimosm_fading_matrices(&config)) } }),
      d_stats(stats),
      d_seed(config.seed),
      d_format(fading_format(*stats, config, remove_latency)),
      d_doppler(stats->values().doppler),
      d_core(std::move(core))
{
    warn_of_default_rate(*d_logger, *stats);
}

void kronecker_channel::set_noise_var(double noise_var)
{
    const auto guard = lock();
    core_call(mimosm_kronecker_channel_set_noise_var, d_core.get(), noise_var);
}

void kronecker_channel::set_doppler(double doppler)
{
    const auto guard = lock();
    core_call(mimosm_kronecker_channel_set_doppler, d_core.get(), doppler);
    d_doppler = doppler;
}

csi_format kronecker_channel::describe(const port_group& /*output*/) const
{
    return sent_by(*this, d_format);
}

std::optional<bool> kronecker_channel::draws_anew() const
{
    const auto guard = lock();
    return is_block_fading(*d_stats, d_doppler);
}

void kronecker_channel::run(const buffers& io, size_t frames)
{
    mimosm_kronecker_channel_process(d_core.get(), io.in<gr_complex>(), io.out<gr_complex>(),
                                     *io.out<gr_complex>(d_stats->n_rx()), frames);
}

} // namespace gr::mimosm
