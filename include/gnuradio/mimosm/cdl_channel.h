/* SPDX-License-Identifier: GPL-3.0-or-later */
#pragma once

#include <gnuradio/mimosm/cdl.h>
#include <gnuradio/mimosm/kronecker_channel.h>

namespace gr::mimosm {

/*! \brief tx → rx, csi: a CDL channel with noise. Ports and setters are kronecker_channel's. */
class MIMOSM_API cdl_channel : public kronecker_channel
{
public:
    using sptr = std::shared_ptr<cdl_channel>;

    static sptr make(const cdl::sptr& stats, double noise_var = 0, int64_t hold = 1,
                     uint64_t seed = 0, int fft_size = 0, const std::vector<int>& subcarriers = {},
                     bool remove_latency = false);

private:
    using kronecker_channel::kronecker_channel;
};

} // namespace gr::mimosm
