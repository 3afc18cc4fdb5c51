/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/fading_source.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*!
 * \brief → csi: one channel matrix for every `hold` samples.
 *
 * With `fft_size`, each hold gives one matrix per subcarrier instead. With `hold` 0 the stream
 * ends after the first hold.
 */
class MIMOSM_API fading_source : public frame_block
{
public:
    using sptr = std::shared_ptr<fading_source>;

    static sptr make(const channel_stats::sptr& stats, int64_t hold = 1, uint64_t seed = 0,
                     int fft_size = 0, const std::vector<int>& subcarriers = {},
                     bool remove_latency = false);

    void set_doppler(double doppler);

    csi_format describe(const port_group& output) const override;
    std::optional<bool> draws_anew() const override;

private:
    fading_source(const channel_stats::sptr& stats, const mimosm_fading_config& config,
                  bool remove_latency, core_ptr<mimosm_fading_source> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_fading_source_reseed(d_core.get(), seed_of_run(d_seed)); }

    channel_stats::sptr d_stats;
    uint64_t d_seed;
    csi_format d_format;
    double d_doppler;
    core_ptr<mimosm_fading_source> d_core;
};

} // namespace gr::mimosm
