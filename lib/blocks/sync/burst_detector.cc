/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/input_checks.h"
#include "messages.h"
#include "planning.h"
#include <gnuradio/mimosm/burst_detector.h>

#include <cmath>

namespace gr::mimosm {

namespace {

/* UHD's form: whole seconds, and their fraction. */
bool is_time(const tag_t& tag)
{
    static const auto key = pmt::intern("rx_time");
    return pmt::eqv(tag.key, key) && pmt::is_tuple(tag.value) && pmt::length(tag.value) == 2 &&
           pmt::is_uint64(pmt::tuple_ref(tag.value, 0)) &&
           pmt::is_real(pmt::tuple_ref(tag.value, 1));
}

constexpr double least_status_period = 1000; // samples

} // namespace

burst_detector::sptr burst_detector::make(const burst_format::sptr& format, int n_rx,
                                          double threshold, std::optional<double> max_offset,
                                          double samp_rate, bool whiten, double status_period)
{
    require_samp_rate(samp_rate);
    const double period = status_period * samp_rate;
    if (period != 0 && !(period >= least_status_period && period <= 1e18))
        throw std::invalid_argument("status_period must be 0, or seconds that hold 1000 samples or "
                                    "more at samp_rate, not " +
                                    std::to_string(status_period));
    const mimosm_burst_detector_config config{ core_of(format), n_rx, threshold,
                                               max_offset ? *max_offset / samp_rate : 0.04 };
    auto core =
        create_with_plans<mimosm_burst_detector_destroy>(mimosm_burst_detector_create, config);
    if (whiten)
        mimosm_burst_detector_use_whitening(core.get());
    return sptr(new burst_detector(format, n_rx, samp_rate, std::llround(period), std::move(core)));
}

burst_detector::burst_detector(const burst_format::sptr& format, int n_rx, double samp_rate,
                               uint64_t status_period, core_ptr<mimosm_burst_detector> core)
    : buffered_block("burst_detector", n_rx, format->values().length),
      d_format(format),
      d_samp_rate(samp_rate),
      d_status_period(status_period),
      d_core(std::move(core))
{
    message_port_register_out(d_status_port);
}

pmt::pmt_t burst_detector::status()
{
    const auto guard = lock();
    return take_status();
}

pmt::pmt_t burst_detector::take_status()
{
    mimosm_link_status now;
    mimosm_burst_detector_status(d_core.get(), &now);
    const auto in_db = [this](const double* powers) {
        std::vector<double> levels(antennas());
        std::transform(powers, powers + antennas(), levels.begin(),
                       [](double power) { return 10 * std::log10(power + 1e-40); });
        return pmt::init_f64vector(levels.size(), levels);
    };
    std::vector<double> delays;
    for (size_t r = 0; r < antennas(); r++)
        delays.insert(delays.end(), now.delays[r], now.delays[r] + d_format->n_tx());
    return dictionary(
        { { "samples", pmt::from_uint64(now.samples) },
          { "power_db", in_db(now.power) },
          { "clipped", pmt::init_f64vector(antennas(), now.clipped) },
          { "repetition", pmt::from_double(now.repetition) },
          { "burst_power_db", in_db(now.burst_power) },
          { "frequency_offset", pmt::from_double(now.frequency_offset * d_samp_rate) },
          { "delays", pmt::init_f64vector(delays.size(), delays) },
          { "skew", pmt::from_double(now.skew) } });
}

std::vector<mimosm_burst> burst_detector::found()
{
    const auto guard = lock();
    return std::exchange(d_found, {});
}

size_t burst_detector::push(const gr_complex* const* in, size_t first, size_t samples)
{
    const size_t taken = mimosm_burst_detector_push(
        d_core.get(), in, first,
        d_status_period && detail() ? std::min<uint64_t>(samples, d_status_period - d_unreported)
                                    : samples);
    d_unreported += detail() ? taken : 0;
    if (d_status_period && d_unreported == d_status_period) {
        d_unreported = 0;
        message_port_pub(d_status_port, take_status());
    }
    return taken;
}

bool burst_detector::start()
{
    const auto warning = d_warned_of_channel || !detail()
                             ? std::nullopt
                             : unsteady_channel(*this, d_format->values().length);
    if (warning) {
        d_warned_of_channel = true;
        d_logger->warn("{}", *warning);
    }
    return buffered_block::start();
}

void burst_detector::take_tag(const tag_t& tag)
{
    static const auto key = pmt::intern("rx_rate");
    if (pmt::eqv(tag.key, key) && (pmt::is_real(tag.value) || pmt::is_integer(tag.value)) &&
        pmt::to_double(tag.value) > 0)
        d_radio_rate = pmt::to_double(tag.value);
    d_tags.push_back(tag);
}

/* A given samp_rate goes before the radio's, since a resampler passes that tag on unchanged. */
double burst_detector::rate_for(const tag_t& time)
{
    if (d_samp_rate != 1)
        return d_samp_rate;
    const bool counts_samples = time.srcid && pmt::eqv(time.srcid, pmt::intern("impairments")) &&
                                pmt::to_double(pmt::tuple_ref(time.value, 1)) == 0;
    if (!d_radio_rate && !counts_samples && !std::exchange(d_warned_of_rate, true))
        d_logger->warn(
            "the input has rx_time tags but no rx_rate, and samp_rate is 1, so each sample "
            "counts as a second in a burst's rx_time. Set samp_rate");
    return d_radio_rate.value_or(1);
}

void burst_detector::drop_tags_before(int64_t sample)
{
    for (; !d_tags.empty() && static_cast<int64_t>(d_tags.front().offset) < sample;
         d_tags.pop_front())
        if (is_time(d_tags.front()))
            d_time = d_tags.front();
}

void burst_detector::tag_burst(const mimosm_burst& burst, uint64_t offset)
{
    static const auto key = pmt::intern("frame_start");
    drop_tags_before(burst.first);
    auto about = dictionary({ { "quality", pmt::from_double(burst.quality) },
                              { "power_db", pmt::from_double(10 * std::log10(burst.power)) },
                              { "frequency_offset", pmt::from_double(burst.frequency_offset) },
                              { "start", pmt::from_long(burst.start) } });
    const auto end = burst.first + static_cast<int64_t>(d_format->values().length);
    auto time = d_time;
    for (auto tag = d_tags.begin();
         tag != d_tags.end() && static_cast<int64_t>(tag->offset) < end;) {
        const auto place = static_cast<int64_t>(tag->offset);
        if (is_time(*tag)) { // it stays, for later bursts
            time = place <= burst.start ? *tag : time;
            ++tag;
            continue;
        }
        tag->offset = offset + (place - burst.first);
        if (!pmt::eqv(tag->key, key)) // that would make later blocks drop the burst
            tag_outputs(*tag);
        tag = d_tags.erase(tag);
    }
    if (time) {
        const double seconds =
            pmt::to_double(pmt::tuple_ref(time->value, 1)) +
            static_cast<double>(burst.start - static_cast<int64_t>(time->offset)) / rate_for(*time);
        const auto whole = static_cast<int64_t>(std::isfinite(seconds) ? std::floor(seconds) : 0);
        about = pmt::dict_add(
            about, time->key,
            pmt::make_tuple(
                pmt::from_uint64(pmt::to_uint64(pmt::tuple_ref(time->value, 0)) + whole),
                pmt::from_double(seconds - static_cast<double>(whole))));
    }
    add_item_tag(0, offset, key, about);
}

size_t burst_detector::pull(gr_complex* const* out, size_t first, size_t samples, bool scheduled)
{
    const size_t length = d_format->values().length;
    size_t made = 0;
    mimosm_burst burst{};
    for (; made + length <= samples &&
           mimosm_burst_detector_pull(d_core.get(), out, first + made, &burst);
         made += length) {
        burst.frequency_offset *= d_samp_rate;
        if (scheduled)
            tag_burst(burst, nitems_written(0) + first + made);
        else
            d_found.push_back(burst);
    }
    drop_tags_before(mimosm_burst_detector_horizon(d_core.get()));
    return made;
}

void burst_detector::restart()
{
    mimosm_burst_detector_reset(d_core.get());
    d_tags.clear();
    d_time.reset();
    d_radio_rate.reset();
    d_found.clear();
    d_unreported = 0;
}

} // namespace gr::mimosm
