/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "channel/fading.h"
#include <gnuradio/mimosm/cdl_channel.h>

namespace gr::mimosm {

cdl_channel::sptr cdl_channel::make(const cdl::sptr& stats, double noise_var, int64_t hold,
                                    uint64_t seed, int fft_size,
                                    const std::vector<int>& subcarriers, bool remove_latency)
{
    const auto rays = stats ? stats->rays() : nullptr;
    const auto config = fading_config(rays, hold, seed, fft_size, subcarriers);
    return sptr(new cdl_channel("cdl_channel", rays, config, remove_latency,
                                channel_core(config, noise_var, remove_latency)));
}

} // namespace gr::mimosm
