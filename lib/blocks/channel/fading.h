/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the fading blocks share. */
#pragma once

#include "checks/csi_tag.h"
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

inline csi_format fading_format(const channel_stats& stats, const mimosm_fading_config& config,
                                bool remove_latency)
{
    const auto& values = stats.values();
    const double longest = *std::max_element(values.delays, values.delays + values.n_paths);
    return { {},
             static_cast<size_t>(values.n_rx),
             static_cast<size_t>(values.n_tx),
             config.hold,
             mimosm_fading_matrices(&config),
             config.fft_size,
             bins_of(config.fft_size, config.subcarriers, config.n_subcarriers, 0),
             values.latency > 0 || longest * values.samp_rate >= 0.5,
             values.latency,
             remove_latency };
}

/* A block's alias can be set after it was made. */
inline csi_format sent_by(const gr::basic_block& block, csi_format format)
{
    format.source = block.alias();
    return format;
}

/* Beside a strong line of sight, scatter that is new for every sample is only some more noise. */
inline bool is_block_fading(const channel_stats& stats, double doppler)
{
    constexpr double strong_k_factor = 10;
    return doppler == 0 && stats.values().k_factor < strong_k_factor;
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
