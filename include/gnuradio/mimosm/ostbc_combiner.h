/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi → bits or soft bits, by the linear combiner of an orthogonal code or STBC-SM.
 *
 * With `symbols`, the outputs are the code's symbols with unit gain, and their variances.
 */
class MIMOSM_API ostbc_combiner : public detector
{
public:
    using sptr = std::shared_ptr<ostbc_combiner>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, bool symbols = false);

private:
    using detector::detector;
};

} // namespace gr::mimosm
