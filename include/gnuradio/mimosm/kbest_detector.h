/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/large_detector_base.h>

namespace gr::mimosm {

/*! \brief Keeps the `k` likeliest paths at each level of the tree. */
class MIMOSM_API kbest_detector : public large_detector
{
public:
    using sptr = std::shared_ptr<kbest_detector>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1, double llr_clip = 8,
                     bool priors = false, int k = 16);

private:
    using large_detector::large_detector;
};

} // namespace gr::mimosm
