/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "messages.h"
#include "planning.h"
#include "standards/sink_input.h"
#include "sync/radio_time.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/wifi_rx.h>

#include <algorithm>

namespace gr::mimosm {

namespace {

/* Half the samples of each input's buffer. The radio goes on while a long frame is decoded, and
 * each call costs a change of threads. GNU Radio sizes that buffer by the block's rate, which must
 * be 1 while it runs. */
constexpr uint64_t wifi_rx_buffer = 1 << 16;

/* It leaves out what the frame's signal fields do not tell. */
pmt::pmt_t wifi_dictionary(const mimosm_wifi_frame& frame)
{
    static const char* const reasons[] = {
        "", "802.11ac", "40 MHz", "LDPC", "extension streams", "MCS above 31", "too few antennas"
    };
    const auto& [mode, length, skip] = frame.header;
    const bool vht = skip == MIMOSM_WIFI_SKIP_VHT, known = !vht && skip != MIMOSM_WIFI_SKIP_MCS;
    auto about = pmt::make_dict();
    // The keys differ, so dict_add's search for an old entry is not needed.
    const auto add = [&about](const char* key, const pmt::pmt_t& value) {
        about = pmt::acons(pmt::intern(key), value, about);
    };
    if (skip)
        add("skipped", pmt::intern(reasons[skip]));
    add("clock_ppm", pmt::from_double(frame.clock_ppm));
    add("frequency_offset", pmt::from_double(frame.frequency_offset));
    add("snr_db", pmt::from_double(frame.snr_db));
    add("bad", pmt::from_long(static_cast<long>(frame.bad)));
    add("good", pmt::from_long(static_cast<long>(frame.good)));
    if (!vht) {
        add("length", pmt::from_long(static_cast<long>(length)));
        add("aggregate", pmt::from_bool(mode.aggregate));
        add("short_guard", pmt::from_bool(mode.short_guard));
        add("stbc", pmt::from_long(mode.stbc));
    }
    if (known)
        add("streams", pmt::from_long(mimosm_wifi_streams(&mode)));
    if (!mode.legacy_rate)
        add("mcs", pmt::from_long(mode.mcs));
    if (known && skip != MIMOSM_WIFI_SKIP_40_MHZ)
        add("rate_mbps", pmt::from_double(mimosm_wifi_rate_mbps(&mode)));
    add("start", pmt::from_long(frame.start));
    return about;
}

} // namespace

wifi_rx::sptr wifi_rx::make(int n_rx, const std::string& detector, bool whiten, int k)
{
    const mimosm_wifi_receiver_config config{
        n_rx, choice<mimosm_wifi_detector>("detector", detector, { "auto", "mmse", "ml", "kbest" }),
        whiten, k
    };
    return sptr(new wifi_rx(n_rx, create_with_plans<mimosm_wifi_receiver_destroy>(
                                      mimosm_wifi_receiver_create, config)));
}

wifi_rx::wifi_rx(int n_rx, core_ptr<mimosm_wifi_receiver> core)
    : block("wifi_rx", io_signature::make(n_rx, n_rx, sizeof(gr_complex)),
            io_signature::make(0, 0, 0)),
      d_antennas(n_rx),
      d_core(std::move(core))
{
    set_relative_rate(1, wifi_rx_buffer);
    message_port_register_out(d_pdus);
    message_port_register_out(d_frames);
}

mimosm_wifi_counts wifi_rx::counts() const
{
    const auto guard = d_mutex.lock();
    return mimosm_wifi_receiver_counts(d_core.get());
}

wifi_rx::frame wifi_rx::copy_of(const mimosm_wifi_frame& found) const
{
    const size_t entries = MIMOSM_WIFI_SUBCARRIERS * d_antennas * found.n_tx;
    frame copy{ wifi_dictionary(found), { found.channel, found.channel + entries }, {} };
    for (const auto* mpdu = found.mpdus; mpdu != found.mpdus + found.good; mpdu++)
        copy.mpdus.emplace_back(mpdu->data, mpdu->data + mpdu->size);
    return copy;
}

std::vector<wifi_rx::frame> wifi_rx::process(const gr_complex* const* in, size_t samples, bool last)
{
    const auto guard = d_mutex.lock();
    std::vector<frame> frames;
    size_t taken = 0;
    do {
        taken += mimosm_wifi_receiver_push(d_core.get(), in, taken, samples - taken);
        if (last && taken == samples)
            mimosm_wifi_receiver_finish(d_core.get());
        for (mimosm_wifi_frame found; mimosm_wifi_receiver_pull(d_core.get(), &found);)
            frames.push_back(copy_of(found));
    } while (taken < samples);
    if (last)
        mimosm_wifi_receiver_restart(d_core.get());
    return frames;
}

void wifi_rx::reset()
{
    const auto guard = d_mutex.lock();
    mimosm_wifi_receiver_reset(d_core.get());
}

bool wifi_rx::start()
{
    const auto guard = d_mutex.lock();
    mimosm_wifi_receiver_restart(d_core.get());
    d_times.clear();
    set_relative_rate(1, 1);
    return block::start();
}

bool wifi_rx::stop()
{
    set_relative_rate(1, wifi_rx_buffer);
    return block::stop();
}

/* A resampler passes a radio's rx_rate on unchanged, so that is wrong only if nothing is found. */
void wifi_rx::take_tags(size_t samples)
{
    static const auto time_key = pmt::intern("rx_time"), rate_key = pmt::intern("rx_rate");
    std::vector<tag_t> tags;
    get_tags_in_window(tags, 0, 0, samples);
    std::sort(tags.begin(), tags.end(), tag_t::offset_compare);
    for (const auto& tag : tags) {
        if (pmt::eqv(tag.key, time_key))
            d_times.push_back(tag);
        else if (pmt::eqv(tag.key, rate_key) && pmt::is_real(tag.value))
            d_radio_rate = pmt::to_double(tag.value);
    }
    if (std::abs(d_radio_rate / MIMOSM_WIFI_SAMP_RATE - 1) > 1e-4 &&
        nitems_read(0) > MIMOSM_WIFI_SAMP_RATE && !counts().frames) {
        d_logger->warn(
            "no frame so far, and the radio's rx_rate is {}. The input must be at 20 MS/s",
            d_radio_rate);
        d_radio_rate = MIMOSM_WIFI_SAMP_RATE;
    }
}

void wifi_rx::forget_times_before(int64_t sample)
{
    while (d_times.size() > 1 && static_cast<int64_t>(d_times[1].offset) <= sample)
        d_times.pop_front();
}

void wifi_rx::publish(const frame& found)
{
    auto about = found.about;
    const int64_t start = pmt::to_long(entry(about, "start"));
    forget_times_before(start);
    try {
        if (!d_times.empty()) {
            const auto time = radio_time::from(d_times[0].value);
            const auto since = static_cast<double>(start - static_cast<int64_t>(d_times[0].offset));
            about = pmt::dict_add(
                about, d_times[0].key,
                radio_time::after(time.whole, time.fraction + since / MIMOSM_WIFI_SAMP_RATE).tag());
        }
    } catch (const std::invalid_argument&) { // the tag is no time, so the frame has none
        d_times.pop_front();
    }
    message_port_pub(d_frames, about);
    about = pmt::dict_add(about, pmt::intern("channel"),
                          pmt::init_c32vector(found.channel.size(), found.channel));
    for (const auto& mpdu : found.mpdus)
        message_port_pub(d_pdus, pmt::cons(about, pmt::init_u8vector(mpdu.size(), mpdu)));
}

void wifi_rx::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    forecast_of_sink(*this, required);
}

int wifi_rx::general_work(int /*noutput_items*/, gr_vector_int& ninput_items,
                          gr_vector_const_void_star& input_items,
                          gr_vector_void_star& /*output_items*/)
{
    const auto [samples, last] = input_of_sink(*this, ninput_items);
    take_tags(samples);
    for (const auto& found :
         process(reinterpret_cast<const gr_complex* const*>(input_items.data()), samples, last))
        publish(found);
    const auto guard = d_mutex.lock();
    forget_times_before(mimosm_wifi_receiver_horizon(d_core.get()));
    consume_each(static_cast<int>(samples));
    return last ? WORK_DONE : 0;
}

} // namespace gr::mimosm
