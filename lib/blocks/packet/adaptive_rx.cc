/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "messages.h"
#include "planning.h"
#include "standards/sink_input.h"
#include "sync/link_status.h"
#include "sync/radio_time.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/adaptive_rx.h>

#include <utility>

namespace gr::mimosm {

namespace {

/* Half the samples of each input's buffer, which GNU Radio sizes by the block's rate. The radio
 * goes on while a long burst is decoded. */
constexpr uint64_t adaptive_rx_buffer = 1 << 16;
/* Samples that are searched while they are still in the cache. */
constexpr size_t adaptive_rx_chunk = 4096;
constexpr uint64_t enough_clean_failures = 8;

} // namespace

adaptive_rx::sptr adaptive_rx::make(const burst_format::sptr& format, int n_rx, int mtu,
                                    const std::string& detector, int feedback, double threshold,
                                    std::optional<double> max_offset, double samp_rate, bool whiten,
                                    double status_period)
{
    const uint64_t period = status_samples(status_period, samp_rate);
    const mimosm_adaptive_receiver_config config{
        { core_of(format), n_rx, threshold, max_offset ? *max_offset / samp_rate : usual_offset },
        mtu,
        choice<mimosm_adaptive_detector>(
            "detector", detector,
            { "ml", "mmse", "zf", "combiner", "sphere", "kbest", "ep", "mmse-pic", "vblast" }),
        whiten,
        feedback
    };
    return sptr(new adaptive_rx(format, n_rx, samp_rate, period,
                                create_with_plans<mimosm_adaptive_receiver_destroy>(
                                    mimosm_adaptive_receiver_create, config)));
}

adaptive_rx::adaptive_rx(const burst_format::sptr& format, int n_rx, double samp_rate,
                         uint64_t status_period, core_ptr<mimosm_adaptive_receiver> core)
    : block("adaptive_rx", io_signature::make(n_rx, n_rx, sizeof(gr_complex)),
            io_signature::make(0, 0, 0)),
      d_format(format),
      d_antennas(n_rx),
      d_samp_rate(samp_rate),
      d_status_period(status_period),
      d_core(std::move(core))
{
    set_relative_rate(1, adaptive_rx_buffer);
    for (const auto& port : { d_pdus, d_feedback, d_status })
        message_port_register_out(port);
}

mimosm_adaptive_counts adaptive_rx::counts() const
{
    const auto guard = d_mutex.lock();
    return mimosm_adaptive_receiver_counts(d_core.get());
}

pmt::pmt_t adaptive_rx::status()
{
    const auto guard = d_mutex.lock();
    return link_status(search(), d_format->n_tx(), d_antennas, d_samp_rate);
}

std::pair<std::string, std::string> adaptive_rx::recommended() const
{
    const auto guard = d_mutex.lock();
    return d_recommended;
}

void adaptive_rx::log_mismatches()
{
    const auto now = mimosm_adaptive_receiver_counts(d_core.get());
    // Noise gives a whole header once in 65,536 tries, so one alone says nothing.
    const bool foreign = now.foreign > 1 && 2 * now.foreign > now.bad_headers;
    if ((foreign || now.clean_failures >= enough_clean_failures) &&
        !std::exchange(d_warned_of_format, true))
        d_logger->warn("{}", foreign ? "headers decode, but the transmitter's adaptive format has "
                                       "another midamble_spacing, max_symbols or codebooks"
                                     : "clean bursts have no header of this format. The "
                                       "transmitter's format is probably not an adaptive one");
    if (now.oversized && !std::exchange(d_warned_of_mtu, true))
        d_logger->warn("a PDU arrived that is above the mtu, and was dropped. Raise mtu");
}

template <typename Deliver>
void adaptive_rx::receive(const gr_complex* const* in, size_t samples, bool last, Deliver deliver)
{
    size_t taken = 0;
    do {
        taken += mimosm_burst_detector_push(search(), in, taken,
                                            std::min(samples - taken, adaptive_rx_chunk));
        if (last && taken == samples)
            mimosm_burst_detector_finish(search());
        for (mimosm_adaptive_reception burst;
             mimosm_adaptive_receiver_pull(d_core.get(), &burst);) {
            if (burst.recommends)
                d_recommended = { mimosm_adaptive_codebook(d_format->core(),
                                                           burst.recommended.codebook),
                                  mimosm_adaptive_coding(burst.recommended.coding) };
            deliver(burst);
        }
    } while (taken < samples);
    log_mismatches();
}

std::vector<adaptive_rx::bytes> adaptive_rx::process(const gr_complex* const* in, size_t samples,
                                                     bool last)
{
    const auto guard = d_mutex.lock();
    std::vector<bytes> packets;
    receive(in, samples, last, [&packets](const mimosm_adaptive_reception& burst) {
        for (const auto* pdu = burst.pdus; pdu != burst.pdus + burst.good; pdu++)
            packets.emplace_back(pdu->data, pdu->data + pdu->size);
    });
    if (last)
        mimosm_adaptive_receiver_restart(d_core.get());
    return packets;
}

void adaptive_rx::reset()
{
    const auto guard = d_mutex.lock();
    mimosm_adaptive_receiver_reset(d_core.get());
    d_recommended = {};
}

bool adaptive_rx::start()
{
    const auto guard = d_mutex.lock();
    mimosm_adaptive_receiver_restart(d_core.get());
    d_times.clear();
    d_radio_rate.reset();
    d_unreported = 0;
    set_relative_rate(1, 1);
    return block::start();
}

bool adaptive_rx::stop()
{
    set_relative_rate(1, adaptive_rx_buffer);
    return block::stop();
}

void adaptive_rx::take_tags(size_t samples)
{
    std::vector<tag_t> tags;
    get_tags_in_window(tags, 0, 0, samples);
    std::stable_sort(tags.begin(), tags.end(), tag_t::offset_compare);
    for (const auto& tag : tags) {
        if (is_time(tag))
            d_times.push_back(tag);
        else if (is_rate(tag))
            d_radio_rate = pmt::to_double(tag.value);
    }
}

void adaptive_rx::forget_times_before(int64_t sample)
{
    while (d_times.size() > 1 && static_cast<int64_t>(d_times[1].offset) <= sample)
        d_times.pop_front();
}

/* Null without a tag before the sample. */
pmt::pmt_t adaptive_rx::time_of(int64_t sample)
{
    forget_times_before(sample);
    if (d_times.empty() || static_cast<int64_t>(d_times[0].offset) > std::max<int64_t>(sample, 0))
        return nullptr;
    return time_at(d_times[0], sample,
                   rate_for(d_times[0], d_samp_rate, d_radio_rate, *d_logger, d_warned_of_rate));
}

void adaptive_rx::publish(const mimosm_adaptive_reception& burst)
{
    if (burst.recommends)
        message_port_pub(d_feedback,
                         dictionary({ { "codebook", pmt::intern(d_recommended.first) },
                                      { "coding", pmt::intern(d_recommended.second) } }));
    auto about = pmt::make_dict();
    // The keys differ, so dict_add's search for an old entry is not needed.
    const auto add = [&about](const char* key, const pmt::pmt_t& value) {
        about = pmt::acons(pmt::intern(key), value, about);
    };
    const size_t entries = MIMOSM_ADAPTIVE_DATA_SUBCARRIERS * d_antennas * d_format->n_tx();
    add("channel", pmt::init_c32vector(entries, burst.channel));
    add("snr_db", pmt::init_f32vector(d_antennas, burst.snr_db));
    add("power_db", pmt::init_f32vector(d_antennas, burst.power_db));
    add("header_evm_db", pmt::from_double(burst.header_evm_db));
    add("clock_ppm", pmt::from_double(burst.clock_ppm));
    add("frequency_offset", pmt::from_double(burst.found.frequency_offset * d_samp_rate));
    add("quality", pmt::from_double(burst.found.quality));
    add("start", pmt::from_long(burst.found.start));
    add("coding", pmt::intern(mimosm_adaptive_coding(burst.mode.coding)));
    add("codebook", pmt::intern(mimosm_adaptive_codebook(d_format->core(), burst.mode.codebook)));
    if (const auto time = time_of(burst.found.start))
        add("rx_time", time);
    static const auto key = pmt::intern("sequence");
    for (size_t i = 0; i < burst.good; i++)
        message_port_pub(d_pdus,
                         pmt::cons(pmt::acons(key, pmt::from_long(burst.sequences[i]), about),
                                   pmt::init_u8vector(burst.pdus[i].size, burst.pdus[i].data)));
}

void adaptive_rx::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    forecast_of_sink(*this, required);
}

int adaptive_rx::general_work(int /*noutput_items*/, gr_vector_int& ninput_items,
                              gr_vector_const_void_star& input_items,
                              gr_vector_void_star& /*output_items*/)
{
    const auto guard = d_mutex.lock();
    auto [samples, last] = input_of_sink(*this, ninput_items);
    if (d_status_period && samples > d_status_period - d_unreported) {
        samples = d_status_period - d_unreported;
        last = false;
    }
    take_tags(samples);
    receive(reinterpret_cast<const gr_complex* const*>(input_items.data()), samples, last,
            [this](const mimosm_adaptive_reception& burst) { publish(burst); });
    forget_times_before(mimosm_burst_detector_horizon(search()));
    d_unreported += samples;
    if (d_status_period && d_unreported == d_status_period) {
        d_unreported = 0;
        message_port_pub(d_status,
                         link_status(search(), d_format->n_tx(), d_antennas, d_samp_rate));
    }
    consume_each(static_cast<int>(samples));
    if (last)
        mimosm_adaptive_receiver_restart(d_core.get());
    return last ? WORK_DONE : 0;
}

} // namespace gr::mimosm
