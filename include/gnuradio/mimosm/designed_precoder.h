/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/core/apply_channel.h>
#include <gnuradio/mimosm/core/linear_precoding.h>

namespace gr::mimosm {

/*!
 * \brief streams, csi → tx, precoder: what the blocks that find W from H share.
 *
 * With `design_only` the ports are csi → precoder, for a receiver that repeats the design.
 */
class MIMOSM_API designed_precoder : public closed_loop_precoder
{
public:
    int streams() const { return d_streams; }
    void set_noise_var(double noise_var);

protected:
    using design_ptr = core_ptr<mimosm_precoder_design>;
    struct plan {
        std::function<design_ptr(double noise_var)> design;
        int n_tx, n_rx;
        timing times;
        bool design_only;
    };

    designed_precoder(const std::string& name, plan how, design_ptr design);

private:
    static port_layout ports(const plan& how, int streams);
    void precode(const buffers& io, const gr_complex* csi, size_t count, size_t frames) override;
    void restart_core() override { mimosm_apply_channel_reset(d_apply.get()); }

    plan d_plan;
    design_ptr d_design;
    int d_streams;
    core_ptr<mimosm_apply_channel> d_apply;
    std::vector<gr_complex> d_precoders;
};

} // namespace gr::mimosm
