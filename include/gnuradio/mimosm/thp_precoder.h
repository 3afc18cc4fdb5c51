/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/core/thp.h>

namespace gr::mimosm {

/*! \brief bits, csi → tx. */
class MIMOSM_API thp_precoder : public closed_loop_precoder
{
public:
    using sptr = std::shared_ptr<thp_precoder>;

    static sptr make(int n_tx, int n_rx, const std::string& modulation, int64_t hold = 1,
                     const std::string& ordering = "vblast", const std::string& method = "zf",
                     double noise_var = 1, int filter_bits = 0, const loop_options& loop = {});

    /*! Per vector. */
    int bits() const { return mimosm_thp_precoder_bits(d_core.get()); }
    void set_noise_var(double noise_var);

private:
    thp_precoder(const mimosm_thp_config& config, const timing& times,
                 core_ptr<mimosm_thp_precoder> core);
    void precode(const buffers& io, const gr_complex* csi, size_t count, size_t frames) override;
    void restart_core() override { mimosm_thp_precoder_reset(d_core.get()); }

    core_ptr<mimosm_thp_precoder> d_core;
};

} // namespace gr::mimosm
