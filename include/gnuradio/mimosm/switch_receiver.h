/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/mode_switch.h>
#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi → bits or soft bits.
 *
 * With `known_hold`, a last input has the transmitter's H, one for that many channel uses.
 */
class MIMOSM_API switch_receiver : public frame_block
{
public:
    using sptr = std::shared_ptr<switch_receiver>;

    static sptr make(const channel_stats::sptr& stats, double noise_var, int64_t hold = 2,
                     const std::string& rule = "exact", bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, std::optional<int64_t> known_hold = {});

    void set_noise_var(double noise_var);

private:
    switch_receiver(channel_stats::sptr stats, port_layout layout,
                    core_ptr<mimosm_mode_switch> core);
    void run(const buffers& io, size_t frames) override;
    void skip(const buffers& io, size_t uses) override;
    void restart() override { mimosm_mode_switch_reset(d_core.get()); }
    const gr_complex* csi(const buffers& io) const;
    const gr_complex* known(const buffers& io) const;

    channel_stats::sptr d_stats;
    core_ptr<mimosm_mode_switch> d_core;
};

} // namespace gr::mimosm
