/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi → bits, or exact max-log soft bits, of the most likely codeword.
 *
 * With `priors` a third input has a soft bit for each bit, and the soft bits are extrinsic.
 */
class MIMOSM_API ml_detector : public detector
{
public:
    using sptr = std::shared_ptr<ml_detector>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, bool priors = false);

private:
    using detector::detector;
};

} // namespace gr::mimosm
