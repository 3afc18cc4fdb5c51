/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "core_call.h"
#include "messages.h"
#include "stream_tools.h"
#include "sync/radio_time.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/burst_scheduler.h>

#include <chrono>

namespace gr::mimosm {

namespace {

/* Seconds. Reading the radio's clock takes a round trip, so the host's clock fills in between. */
constexpr double reading_lasts = 0.1;
constexpr double most_lead = 2, lead_falls_after = 10;
/* Samples. A burst that comes just after some silence has to wait for all of it. */
constexpr size_t most_idle = 1024;
constexpr uint64_t most_buffered = 1 << 22;

double host_now()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

const pmt::pmt_t& burst_key(size_t index)
{
    static const pmt::pmt_t keys[] = { pmt::intern("tx_sob"), pmt::intern("tx_eob"),
                                       pmt::intern("tx_time") };
    return keys[index];
}
enum { sob_key, eob_key, tx_time_key };

void require_seconds(const std::string& name, double value, double low, double high)
{
    if (!(value >= low && value <= high))
        throw std::invalid_argument(name + " must be from " + std::to_string(low) + " to " +
                                    std::to_string(high) + " seconds, not " +
                                    std::to_string(value));
}

io_signature::sptr scheduler_ports(int n_tx)
{
    return io_signature::make(n_tx, n_tx, sizeof(gr_complex));
}

} // namespace

/* What port 0 says of the samples that wait. */
struct burst_scheduler::burst_tags {
    bool starts = false;
    std::optional<uint64_t> length;
    pmt::pmt_t time;
    size_t run = 0;    // samples before the next start, or up to a tx_eob
    bool ends = false; // it is one of those that ends the run
};

burst_scheduler::sptr burst_scheduler::make(int n_tx, double samp_rate, const std::string& mode,
                                            radio_clock clock, double lead, double gap,
                                            const std::string& length_tag)
{
    require_range("n_tx", n_tx, 1, MIMOSM_MAX_ANTENNAS);
    require_samp_rate(samp_rate);
    require_seconds("lead", lead, 0.001, most_lead);
    require_seconds("gap", gap, 0, 1);
    const bool timed = choice<int>("mode", mode, { "timed", "continuous" }) == 0;
    if (timed && !clock)
        throw std::invalid_argument(
            "the mode timed needs the radio's clock, such as lambda: "
            "sink.get_time_now().get_real_secs(). A radio without one needs the mode continuous");
    return sptr(
        new burst_scheduler(n_tx, samp_rate, timed, std::move(clock), lead, gap, length_tag));
}

burst_scheduler::burst_scheduler(int n_tx, double samp_rate, bool timed, radio_clock clock,
                                 double lead, double gap, const std::string& length_tag)
    : block("burst_scheduler", scheduler_ports(n_tx), scheduler_ports(n_tx)),
      d_samp_rate(samp_rate),
      d_least_lead(lead),
      d_gap(gap),
      d_timed(timed),
      d_clock(std::move(clock)),
      d_length_key(pmt::intern(length_tag)),
      d_lead(lead)
{
    set_tag_propagation_policy(TPP_DONT);
    // Timed bursts wait there for the lead, so a smaller buffer would leave the air idle.
    const uint64_t buffered = std::min(samples_of(timed ? 2 * lead : lead), most_buffered);
    for (int port = 0; port < n_tx; port++)
        set_min_output_buffer(port, static_cast<long>(buffered));
    const auto port = pmt::intern("async_msgs");
    message_port_register_in(port);
    set_msg_handler(port, [this](const pmt::pmt_t& message) { take_event(message); });
}

uint64_t burst_scheduler::samples_of(double seconds) const
{
    return static_cast<uint64_t>(std::llround(seconds * d_samp_rate));
}

bool burst_scheduler::start()
{
    d_now = {};
    d_now.silence = d_timed ? 0 : samples_of(d_least_lead);
    d_lead = d_least_lead;
    return block::start();
}

bool burst_scheduler::stop()
{
    forget_buffer_sizes(*this);
    return block::stop();
}

/* The host's time is taken before the reading, so a delay can only make the result late. */
double burst_scheduler::radio_now(bool afresh)
{
    const double asked = host_now();
    if (!afresh && d_now.reading && asked - d_now.read_at < reading_lasts)
        return *d_now.reading + asked - d_now.read_at;
    try {
        const double seconds = d_clock();
        if (!(seconds >= 0 && seconds < 1e15))
            throw std::runtime_error("it gave " + std::to_string(seconds));
        const auto time = radio_time::after(0, seconds);
        if (!d_now.reading || time.since(d_now.epoch) < *d_now.reading) { // it has been set
            d_now.epoch = time.whole;
            d_now.begins = -d_gap;
            d_now.sent = 0;
            d_now.tested.reset();
        }
        d_now.reading = time.since(d_now.epoch);
        d_now.read_at = asked;
    } catch (const std::runtime_error& error) {
        if (!d_now.reading)
            throw;
        if (worth_a_warning(++d_failed_readings))
            d_logger->warn("cannot read the radio's clock, so the host's stands in: {}",
                           error.what());
    }
    return *d_now.reading + host_now() - d_now.read_at;
}

void burst_scheduler::take_event(const pmt::pmt_t& message)
{
    try {
        const auto codes = entry(pmt::cdr(message), "event_code");
        if (!d_timed || !codes || !pmt::list_has(codes, pmt::intern("time_error")))
            return;
    } catch (const std::logic_error&) { // pmt's, for a message of another kind
        return;
    }
    const uint64_t late = ++d_late;
    if (!d_now.reading)
        return;
    const double now = radio_now(true); // the clock may have been set
    d_now.lead_changed = host_now();
    // Until a burst with the present lead is near, the reports are about those before it.
    if (!d_now.tested || now + d_lead / 2 < *d_now.tested)
        return;
    d_now.tested.reset();
    if (d_lead < most_lead || worth_a_warning(late))
        d_logger->warn("the radio dropped a late burst, so the lead is now {} s. If this goes on, "
                       "raise lead or lower the sample rate",
                       std::min(2 * d_lead, most_lead));
    d_lead = std::min(2 * d_lead, most_lead);
}

pmt::pmt_t burst_scheduler::time_for(const pmt::pmt_t& wanted)
{
    const double now = radio_now(),
                 clear = d_now.begins + static_cast<double>(d_now.sent) / d_samp_rate + d_gap;
    if (d_lead > d_least_lead && host_now() - d_now.lead_changed > lead_falls_after) {
        d_lead = std::max(d_lead / 2, d_least_lead);
        d_now.lead_changed = host_now();
    }
    d_now.sent = 0;
    try {
        if (wanted) {
            const auto time = radio_time::from(wanted);
            d_now.begins = time.since(d_now.epoch);
            if (d_now.begins <= now)
                throw std::invalid_argument("its tx_time has passed " +
                                            std::to_string(now - d_now.begins) + " s ago");
            if (d_now.begins < clear - d_gap - 0.5 / d_samp_rate)
                throw std::invalid_argument("its tx_time lies before the end of the last burst");
            return time.tag();
        }
    } catch (const std::invalid_argument& error) {
        if (worth_a_warning(++d_moved))
            d_logger->warn("sent a burst as soon as possible ({} so far): {}", d_moved.load(),
                           error.what());
    }
    constexpr double rounding = 1e-3; // samples
    d_now.begins = std::ceil(std::max(now + d_lead, clear) * d_samp_rate - rounding) / d_samp_rate;
    d_now.tested = d_now.tested.value_or(d_now.begins);
    return radio_time::after(d_now.epoch, d_now.begins).tag();
}

burst_scheduler::burst_tags burst_scheduler::next_tags(size_t available)
{
    burst_tags found;
    found.run = available;
    std::vector<tag_t> tags;
    get_tags_in_window(tags, 0, 0, available);
    for (const auto& tag : tags) {
        const size_t place = tag.offset - nitems_read(0);
        const bool has_length = pmt::eqv(tag.key, d_length_key) && pmt::is_integer(tag.value) &&
                                pmt::to_long(tag.value) > 0,
                   starts = has_length || pmt::eqv(tag.key, burst_key(sob_key));
        if (place == 0) {
            found.starts |= starts;
            found.length = has_length ? pmt::to_uint64(tag.value) : found.length;
            found.time = pmt::eqv(tag.key, burst_key(tx_time_key)) ? tag.value : found.time;
        }
        if ((starts && place) || pmt::eqv(tag.key, burst_key(eob_key))) {
            found.run = std::min(found.run, place + !starts);
            found.ends = true;
        }
    }
    return found;
}

/* Zeros within a burst would spoil it. One that cannot fit the buffer has to start anyway. */
bool burst_scheduler::is_whole(const burst_tags& tags, size_t available) const
{
    return tags.ends || (tags.length && *tags.length <= available) || last_items(*this, 0) ||
           2 * available >= static_cast<size_t>(detail()->input(0)->max_possible_items_available());
}

void burst_scheduler::begin_burst(const burst_tags& tags)
{
    if (!tags.starts && worth_a_warning(++d_untagged))
        d_logger->warn("a burst has neither the tag {} nor tx_sob. Check length_tag",
                       pmt::symbol_to_string(d_length_key));
    if (d_timed)
        add_item_tag(0, nitems_written(0), burst_key(tx_time_key), time_for(tags.time));
    else if (tags.time && worth_a_warning(++d_moved))
        d_logger->warn("ignored a tx_time ({} so far), which needs the mode timed", d_moved.load());
    d_now.in_burst = true;
    d_now.left = tags.length;
}

void burst_scheduler::end_burst()
{
    d_now.in_burst = false;
    d_now.silence = d_timed ? 0 : samples_of(d_gap);
}

void burst_scheduler::pass_tags(size_t count)
{
    std::vector<tag_t> tags;
    for (int port = 0; port < detail()->ninputs(); port++) {
        get_tags_in_window(tags, port, 0, count);
        for (auto& tag : tags) {
            const bool frames = pmt::eqv(tag.key, d_length_key) ||
                                pmt::eqv(tag.key, burst_key(sob_key)) ||
                                pmt::eqv(tag.key, burst_key(eob_key));
            tag.offset += nitems_written(port) - nitems_read(port);
            if (!pmt::eqv(tag.key, burst_key(tx_time_key)) && (d_timed || !frames))
                add_item_tag(port, tag);
        }
    }
}

void burst_scheduler::forecast(int /*noutput_items*/, gr_vector_int& required)
{
    const bool waits = d_timed || (d_now.in_burst && last_items(*this, 0) != 0);
    std::fill(required.begin(), required.end(), waits ? 1 : 0);
}

int burst_scheduler::general_work(int noutput_items, gr_vector_int& ninput_items,
                                  gr_vector_const_void_star& input_items,
                                  gr_vector_void_star& output_items)
{
    const auto room = static_cast<size_t>(noutput_items),
               available =
                   static_cast<size_t>(*std::min_element(ninput_items.begin(), ninput_items.end()));
    const bool ended = !available && last_items(*this, 0) == 0;
    if (ended && !d_timed && !std::exchange(d_now.flushed, true))
        d_now.silence = samples_of(d_least_lead); // a radio may send only whole buffers
    if (ended && !d_now.silence)
        return WORK_DONE;

    const auto tags = next_tags(available);
    if (tags.starts && d_now.in_burst) // the last one was cut short
        end_burst();
    const bool waits = !d_timed && !d_now.in_burst && !(available && is_whole(tags, available));
    if (d_now.silence || waits) {
        const size_t count = std::min<uint64_t>(room, d_now.silence ? d_now.silence : most_idle);
        for (void* out : output_items)
            std::fill_n(static_cast<gr_complex*>(out), count, 0);
        d_now.silence -= std::min<uint64_t>(d_now.silence, count);
        return static_cast<int>(count);
    }
    if (!available)
        return 0;
    try {
        if (!d_now.in_burst)
            begin_burst(tags);
    } catch (const std::runtime_error& error) {
        d_logger->error("cannot read the radio's clock, so this block ends: {}", error.what());
        return WORK_DONE;
    }
    const size_t count = std::min<uint64_t>(std::min(room, tags.run), d_now.left.value_or(room));
    for (size_t port = 0; port < output_items.size(); port++)
        std::copy_n(static_cast<const gr_complex*>(input_items[port]), count,
                    static_cast<gr_complex*>(output_items[port]));
    pass_tags(count);
    consume_each(static_cast<int>(count));
    d_now.sent += count;
    if (d_now.left)
        *d_now.left -= count;
    if (d_now.left == 0 || (tags.ends && count == tags.run))
        end_burst();
    return static_cast<int>(count);
}

} // namespace gr::mimosm
