/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the blocks around a burst detector share: its status, and the radio's tags. */
#pragma once

#include "core_call.h"
#include "messages.h"
#include <gnuradio/logger.h>
#include <gnuradio/mimosm/core/burst_detector.h>
#include <gnuradio/tags.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::mimosm {

constexpr double usual_offset = 0.04; // cycles per sample

inline uint64_t status_samples(double status_period, double samp_rate)
{
    constexpr double least_status_period = 1000; // samples
    require_samp_rate(samp_rate);
    const double period = status_period * samp_rate;
    if (period != 0 && !(period >= least_status_period && period <= 1e18))
        throw std::invalid_argument("status_period must be 0, or seconds that hold 1000 samples or "
                                    "more at samp_rate, not " +
                                    std::to_string(status_period));
    return std::llround(period);
}

inline pmt::pmt_t link_status(mimosm_burst_detector* core, int n_tx, size_t n_rx, double samp_rate)
{
    mimosm_link_status now;
    mimosm_burst_detector_status(core, &now);
    const auto in_db = [n_rx](const double* powers) {
        std::vector<double> levels(n_rx);
        std::transform(powers, powers + n_rx, levels.begin(),
                       [](double power) { return 10 * std::log10(power + 1e-40); });
        return pmt::init_f64vector(levels.size(), levels);
    };
    std::vector<double> delays;
    for (size_t r = 0; r < n_rx; r++)
        delays.insert(delays.end(), now.delays[r], now.delays[r] + n_tx);
    return dictionary({ { "samples", pmt::from_uint64(now.samples) },
                        { "power_db", in_db(now.power) },
                        { "clipped", pmt::init_f64vector(n_rx, now.clipped) },
                        { "repetition", pmt::from_double(now.repetition) },
                        { "burst_power_db", in_db(now.burst_power) },
                        { "frequency_offset", pmt::from_double(now.frequency_offset * samp_rate) },
                        { "delays", pmt::init_f64vector(delays.size(), delays) },
                        { "skew", pmt::from_double(now.skew) } });
}

/* UHD's form: whole seconds, and their fraction. */
inline bool is_time(const tag_t& tag)
{
    static const auto key = pmt::intern("rx_time");
    return pmt::eqv(tag.key, key) && pmt::is_tuple(tag.value) && pmt::length(tag.value) == 2 &&
           pmt::is_uint64(pmt::tuple_ref(tag.value, 0)) &&
           pmt::is_real(pmt::tuple_ref(tag.value, 1));
}

inline bool is_rate(const tag_t& tag)
{
    static const auto key = pmt::intern("rx_rate");
    return pmt::eqv(tag.key, key) && (pmt::is_real(tag.value) || pmt::is_integer(tag.value)) &&
           pmt::to_double(tag.value) > 0;
}

/* A given samp_rate goes before the radio's, since a resampler passes that tag on unchanged. */
inline double rate_for(const tag_t& time, double samp_rate, std::optional<double> radio_rate,
                       gr::logger& log, bool& warned)
{
    if (samp_rate != 1)
        return samp_rate;
    const bool counts_samples = time.srcid && pmt::eqv(time.srcid, pmt::intern("impairments")) &&
                                pmt::to_double(pmt::tuple_ref(time.value, 1)) == 0;
    if (!radio_rate && !counts_samples && !std::exchange(warned, true))
        log.warn("the input has rx_time tags but no rx_rate, and samp_rate is 1, so each sample "
                 "counts as a second in a burst's rx_time. Set samp_rate");
    return radio_rate.value_or(1);
}

inline pmt::pmt_t time_at(const tag_t& time, int64_t sample, double rate)
{
    const double seconds = pmt::to_double(pmt::tuple_ref(time.value, 1)) +
                           static_cast<double>(sample - static_cast<int64_t>(time.offset)) / rate;
    const auto whole = static_cast<int64_t>(std::isfinite(seconds) ? std::floor(seconds) : 0);
    return pmt::make_tuple(pmt::from_uint64(pmt::to_uint64(pmt::tuple_ref(time.value, 0)) + whole),
                           pmt::from_double(seconds - static_cast<double>(whole)));
}

} // namespace gr::mimosm
