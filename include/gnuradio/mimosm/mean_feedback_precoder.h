/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/codebook.h>
#include <gnuradio/mimosm/designed_precoder.h>

namespace gr::mimosm {

/*! \brief An orthogonal code on one beam, or behind the covariance precoder. See
 * mimosm_mean_feedback_config. */
class MIMOSM_API mean_feedback_precoder : public designed_precoder
{
public:
    using sptr = std::shared_ptr<mean_feedback_precoder>;

    /*! \param rule "chernoff", "snr" or "beam" */
    static sptr make(const codebook::sptr& codebook, const channel_stats::sptr& stats,
                     double noise_var, double correlation = 1, double error_var = 0,
                     const std::string& rule = "chernoff", int64_t hold = 1,
                     const loop_options& loop = {}, bool design_only = false);

private:
    using designed_precoder::designed_precoder;
};

} // namespace gr::mimosm
