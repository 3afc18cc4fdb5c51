/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/layered_receiver.h>

namespace gr::mimosm {

/*! \brief rx, csi → bits or soft bits, cancelling layer by layer. The transmitter is a mapper. */
class MIMOSM_API vblast_detector : public layered_receiver
{
public:
    using sptr = std::shared_ptr<vblast_detector>;

    static sptr make(const codebook::sptr& codebook, int n_rx, double noise_var = 1,
                     int64_t hold = 1, bool soft = false, double llr_scale = 1,
                     double llr_clip = no_clip, const std::string& method = "zf",
                     const std::string& ordering = "vblast");

private:
    using layered_receiver::layered_receiver;
};

} // namespace gr::mimosm
