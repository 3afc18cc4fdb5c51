/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/fading.h"
#include <gnuradio/mimosm/fading_source.h>

namespace gr::mimosm {

fading_source::sptr fading_source::make(const channel_stats::sptr& stats, int64_t hold,
                                        uint64_t seed, int fft_size,
                                        const std::vector<int>& subcarriers, bool remove_latency)
{
    const auto config = fading_config(stats, hold, seed, fft_size, subcarriers);
    auto core = core_create(remove_latency ? mimosm_fading_source_create_without_latency
                                           : mimosm_fading_source_create,
                            mimosm_fading_source_destroy, &config);
    return sptr(new fading_source(stats, config, remove_latency, std::move(core)));
}

// A frame of this block is one hold.
fading_source::fading_source(const channel_stats::sptr& stats, const mimosm_fading_config& config,
                             bool remove_latency, core_ptr<mimosm_fading_source> core)
    : frame_block("fading_source",
                  { {},
                    { port_group::csi(stats->n_rx(), stats->n_tx(), config.hold ? 1 : 0,
                                      mimosm_fading_matrices(&config)) } }),
      d_stats(stats),
      d_seed(config.seed),
      d_format(fading_format(*stats, config, remove_latency)),
      d_doppler(stats->values().doppler),
      d_core(std::move(core))
{
    warn_of_default_rate(*d_logger, *stats);
}

void fading_source::set_doppler(double doppler)
{
    const auto guard = lock();
    core_call(mimosm_fading_source_set_doppler, d_core.get(), doppler);
    d_doppler = doppler;
}

csi_format fading_source::describe(const port_group& /*output*/) const
{
    return sent_by(*this, d_format);
}

std::optional<bool> fading_source::draws_anew() const
{
    const auto guard = lock();
    return is_block_fading(*d_stats, d_doppler);
}

void fading_source::run(const buffers& io, size_t frames)
{
    const port_group& csi = layout().outputs[0];
    mimosm_fading_source_process(d_core.get(), *io.out<gr_complex>(),
                                 csi.items_in(clock(), frames, 1) / csi.items);
}

} // namespace gr::mimosm
