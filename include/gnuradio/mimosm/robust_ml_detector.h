/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/core/robust_detector.h>
#include <gnuradio/mimosm/detector.h>
#include <gnuradio/mimosm/pilot_receiver.h>

namespace gr::mimosm {

/*! \brief rx (whole frames) → bits or soft bits, from the pilots alone. See mimosm_metric.
 * With `priors` a second input has a soft bit for each bit, and the soft bits are extrinsic. */
class MIMOSM_API robust_ml_detector : public pilot_receiver
{
public:
    using sptr = std::shared_ptr<robust_ml_detector>;

    /*! \param metric "robust", "opt", "mismatched" or "whitened" */
    static sptr make(const codebook::sptr& codebook, const pilot_grid::sptr& grid,
                     const channel_models& stats, const noise_model& noise_var,
                     const std::string& metric = "robust", bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, const tracking_options& options = {},
                     bool priors = false);

private:
    robust_ml_detector(const pilot_grid::sptr& grid, int n_rx, port_layout layout, bool reports,
                       core_ptr<mimosm_robust_detector> core);
    void receive(const buffers& io, const mimosm_frame_reports& reports, size_t frames) override;

    core_ptr<mimosm_robust_detector> d_core;
};

/*!
 * The exact probability that `metric` prefers `other` to `sent`. They are [slot][n_tx], with one
 * data element of the grid for each slot.
 */
MIMOSM_API double
pairwise_error_probability(const pilot_grid::sptr& grid, const channel_stats::sptr& stats,
                           const noise_model& noise_var, const std::vector<uint32_t>& elements,
                           const complex_matrix& sent, const complex_matrix& other,
                           const std::string& metric = "robust");

} // namespace gr::mimosm
