/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the fading blocks share. */
#pragma once

#include "core_call.h"
#include <gnuradio/logger.h>
#include <gnuradio/mimosm/channel_stats.h>
#include <gnuradio/mimosm/core/kronecker_channel.h>

namespace gr::mimosm {

/* The result points into `subcarriers`. */
inline mimosm_fading_config fading_config(const channel_stats::sptr& stats, int64_t hold,
                                          uint64_t seed, int fft_size,
                                          const std::vector<int>& subcarriers)
{
    return { core_of(stats), hold, seed, fft_size, subcarriers.data(), subcarriers.size() };
}

inline core_ptr<mimosm_kronecker_channel> channel_core(const mimosm_fading_config& fading,
                                                       double noise_var, bool remove_latency)
{
    const mimosm_kronecker_channel_config config{ fading, noise_var };
    return core_create(remove_latency ? mimosm_kronecker_channel_create_without_latency
                                      : mimosm_kronecker_channel_create,
                       mimosm_kronecker_channel_destroy, &config);
}

/* Valid, but rarely what was meant. */
inline void warn_of_default_rate(gr::logger& log, const channel_stats& stats)
{
    const auto& values = stats.values();
    if (values.samp_rate == 1 && values.n_paths > 1 && values.delays[values.n_paths - 1] < 1e-4)
        log.warn("profile {} is flat at samp_rate=1; give its description the sample rate in Hz",
                 values.profile);
}

} // namespace gr::mimosm
