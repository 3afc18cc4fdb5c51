/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/closed_loop.h>
#include <gnuradio/mimosm/core/feedback.h>

namespace gr::mimosm {

/*!
 * \brief csi → the matrices in force, and a message for each update. See mimosm_feedback_config.
 *
 * The port "feedback" gets a dictionary with `update`, the sizes, and either `csi` or, with a
 * codebook, `indices` and perhaps `turns`.
 */
class MIMOSM_API csi_feedback : public frame_block
{
public:
    using sptr = std::shared_ptr<csi_feedback>;

    /*! \param rule "mmse", "msv", "mmi" or "ostbc" */
    static sptr make(int n_tx, int n_rx, int period = 1, int delay = 0, int bits = 0,
                     int subcarriers = 1, const precoder_codebook::sptr& codebook = {},
                     const std::string& rule = "mmse", double noise_var = 1, int group = 1,
                     bool interpolate = false);

    void set_noise_var(double noise_var);

private:
    csi_feedback(const mimosm_feedback_config& config, const update_format& format,
                 core_ptr<mimosm_feedback> core);
    void run(const buffers& io, size_t frames) override;
    void restart() override;
    void resume() override;

    mimosm_feedback_config d_config;
    update_format d_format;
    core_ptr<mimosm_feedback> d_core;
    uint64_t d_earlier_updates = 0; // in earlier runs of the flowgraph
    const pmt::pmt_t d_port = pmt::intern("feedback");
};

} // namespace gr::mimosm
