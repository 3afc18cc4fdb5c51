/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/detector.h>

namespace gr::mimosm {

/*!
 * \brief rx, csi → bits or soft bits, after zero forcing or MMSE equalisation.
 *
 * With `symbols`, the outputs are each transmit antenna's unit-gain estimate, and then each
 * estimate's variance.
 */
class MIMOSM_API linear_detector : public detector
{
public:
    using sptr = std::shared_ptr<linear_detector>;

    /*! \param method "mmse" or "zf", in any letter case */
    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, const std::string& method = "mmse",
                     bool symbols = false);

private:
    using detector::detector;
};

} // namespace gr::mimosm
