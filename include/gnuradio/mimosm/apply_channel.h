/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief tx, csi → rx: y = Hx + n, with one matrix for every `hold` samples. */
class MIMOSM_API apply_channel : public frame_block
{
public:
    using sptr = std::shared_ptr<apply_channel>;

    static sptr make(int n_tx, int n_rx, double noise_var = 0, int64_t hold = 1, uint64_t seed = 0);

    void set_noise_var(double noise_var);

private:
    apply_channel(const mimosm_apply_channel_config& config, core_ptr<mimosm_apply_channel> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override { mimosm_apply_channel_reseed(d_core.get(), seed_of_run(d_seed)); }

    uint64_t d_seed;
    core_ptr<mimosm_apply_channel> d_core;
};

} // namespace gr::mimosm
