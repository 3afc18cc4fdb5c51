/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/antenna_weights.h>
#include <gnuradio/mimosm/frame_block.h>

namespace gr::mimosm {

/*! \brief csi, its variances → a diagonal precoder, and the csi and variances behind it. */
class MIMOSM_API antenna_weights : public frame_block
{
public:
    using sptr = std::shared_ptr<antenna_weights>;

    /*! \param method "equal", "estimate" or "statistics" */
    static sptr make(const channel_stats::sptr& stats, double noise_var,
                     const std::string& method = "equal");

    void set_noise_var(double noise_var);

private:
    antenna_weights(size_t n_rx, size_t n_tx, core_ptr<mimosm_antenna_weights> core);
    void run(const buffers& io, size_t frames) override;

    core_ptr<mimosm_antenna_weights> d_core;
};

} // namespace gr::mimosm
