/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/thp_isi.h>
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*! \brief rx → bits or soft bits. */
class MIMOSM_API thp_isi_receiver : public frame_block
{
public:
    using sptr = std::shared_ptr<thp_isi_receiver>;

    static sptr make(const std::vector<std::complex<double>>& taps, const std::string& modulation,
                     double noise_var = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip);

    void set_noise_var(double noise_var);

private:
    thp_isi_receiver(bool soft, core_ptr<mimosm_thp_isi> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_thp_isi> d_core;
};

} // namespace gr::mimosm
