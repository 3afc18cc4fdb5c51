/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/large_detector_base.h>

namespace gr::mimosm {

/*! \brief MMSE after parallel interference cancellation, with the means that the priors give. */
class MIMOSM_API mmse_pic_detector : public large_detector
{
public:
    using sptr = std::shared_ptr<mmse_pic_detector>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, bool priors = false);

private:
    using large_detector::large_detector;
};

} // namespace gr::mimosm
