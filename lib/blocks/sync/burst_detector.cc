/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "checks/input_checks.h"
#include "messages.h"
#include "planning.h"
#include "sync/link_status.h"
#include <gnuradio/mimosm/burst_detector.h>

#include <cmath>

namespace gr::mimosm {

burst_detector::sptr burst_detector::make(const burst_format::sptr& format, int n_rx,
                                          double threshold, std::optional<double> max_offset,
                                          double samp_rate, bool whiten, double status_period)
{
    const uint64_t period = status_samples(status_period, samp_rate);
    const mimosm_burst_detector_config config{ core_of(format), n_rx, threshold,
                                               max_offset ? *max_offset / samp_rate
                                                          : usual_offset };
    auto core =
        create_with_plans<mimosm_burst_detector_destroy>(mimosm_burst_detector_create, config);
    if (whiten)
        mimosm_burst_detector_use_whitening(core.get());
    return sptr(new burst_detector(format, n_rx, samp_rate, period, std::move(core)));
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
    return link_status(d_core.get(), d_format->n_tx(), antennas(), d_samp_rate);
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
    if (is_rate(tag))
        d_radio_rate = pmt::to_double(tag.value);
    d_tags.push_back(tag);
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
    if (time)
        about = pmt::dict_add(
            about, time->key,
            time_at(*time, burst.start,
                    rate_for(*time, d_samp_rate, d_radio_rate, *d_logger, d_warned_of_rate)));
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
