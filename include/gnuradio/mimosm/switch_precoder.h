/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/core/mode_switch.h>

namespace gr::mimosm {

/*! \brief bits, csi → tx, and for each codeword 1 if it multiplexes. */
class MIMOSM_API switch_precoder : public closed_loop_precoder
{
public:
    using sptr = std::shared_ptr<switch_precoder>;

    static sptr make(const channel_stats::sptr& stats, double noise_var, int64_t hold = 2,
                     const std::string& rule = "exact", const loop_options& loop = {});

    void set_noise_var(double noise_var);

private:
    switch_precoder(channel_stats::sptr stats, const timing& times,
                    core_ptr<mimosm_mode_switch> core);
    void precode(const buffers& io, const gr_complex* csi, size_t count, size_t frames) override;
    void restart_core() override { mimosm_mode_switch_reset(d_core.get()); }

    channel_stats::sptr d_stats;
    core_ptr<mimosm_mode_switch> d_core;
};

} // namespace gr::mimosm
