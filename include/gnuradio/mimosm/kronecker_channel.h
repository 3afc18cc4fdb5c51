/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/kronecker_channel.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*!
 * \brief tx → rx, csi: a fading channel with noise, constant for `hold` samples.
 *
 * With `fft_size`, csi carries the true frequency response, one matrix per subcarrier and hold.
 */
class MIMOSM_API kronecker_channel : public frame_block
{
public:
    using sptr = std::shared_ptr<kronecker_channel>;

    static sptr make(const channel_stats::sptr& stats, double noise_var = 0, int64_t hold = 1,
                     uint64_t seed = 0, int fft_size = 0, const std::vector<int>& subcarriers = {},
                     bool remove_latency = false);

    void set_noise_var(double noise_var);
    /*! Takes effect at the next hold. */
    void set_doppler(double doppler);

    csi_format describe(const port_group& output) const override;
    std::optional<bool> draws_anew() const override;

protected:
    kronecker_channel(const std::string& name, const channel_stats::sptr& stats,
                      const mimosm_fading_config& config, bool remove_latency,
                      core_ptr<mimosm_kronecker_channel> core);

private:
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_kronecker_channel_reseed(d_core.get(), seed_of_run(d_seed)); }

    channel_stats::sptr d_stats;
    uint64_t d_seed;
    csi_format d_format;
    double d_doppler;
    core_ptr<mimosm_kronecker_channel> d_core;
};

} // namespace gr::mimosm
