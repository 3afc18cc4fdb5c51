/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/thp_downlink.h>
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*! \brief One user's samples → its bits or soft bits. */
class MIMOSM_API thp_user : public frame_block
{
public:
    using sptr = std::shared_ptr<thp_user>;

    static sptr make(int user, int users, const std::string& modulation, int block = 64,
                     int pilots = 4, int subcarriers = 1, double noise_var = 1, bool soft = false,
                     double llr_scale = 1, double llr_clip = no_clip, int sweeps = 0);

    void set_noise_var(double noise_var);

private:
    thp_user(const mimosm_thp_user_config& config, core_ptr<mimosm_thp_user> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_thp_user> d_core;
};

} // namespace gr::mimosm
