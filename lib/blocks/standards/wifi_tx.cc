/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "messages.h"
#include "planning.h"
#include "stream_tools.h"
#include "sync/radio_time.h"
#include <gnuradio/io_signature.h>
#include <gnuradio/mimosm/wifi_tx.h>

#include <thread>

namespace gr::mimosm {

namespace {

constexpr int wifi_scramblers = 127;
/* A burst_scheduler's continuous stream waits for whole frames, in up to half of this. */
constexpr long wifi_buffer = 1 << 18;

core_ptr<mimosm_burst_shaper> shaper_for(const mimosm_burst_shaper_config& shape)
{
    return core_create(mimosm_burst_shaper_create, mimosm_burst_shaper_destroy, &shape);
}

} // namespace

wifi_tx::sptr wifi_tx::make(int mcs, int legacy_rate, int stbc, bool short_guard, int aggregate,
                            double backoff_db, int padding, const std::string& length_tag,
                            int max_backlog, int scrambler)
{
    require_range("aggregate", aggregate, 0, 64);
    require_range("max_backlog", max_backlog, 0, INT32_MAX);
    require_range("scrambler", scrambler, 1, wifi_scramblers);
    const mimosm_wifi_mode mode{ legacy_rate, mcs, stbc, short_guard, aggregate > 0, true };
    auto core =
        create_with_plans<mimosm_wifi_transmitter_destroy>(mimosm_wifi_transmitter_create, mode);
    const mimosm_burst_shaper_config shape{ mimosm_wifi_streams(&mode) + stbc, 1, backoff_db,
                                            padding };
    shaper_for(shape);
    return sptr(
        new wifi_tx(mode, std::move(core), aggregate, shape, length_tag, max_backlog, scrambler));
}

wifi_tx::wifi_tx(const mimosm_wifi_mode& mode, core_ptr<mimosm_wifi_transmitter> core,
                 int aggregate, const mimosm_burst_shaper_config& shape,
                 const std::string& length_tag, int max_backlog, int scrambler)
    : block("wifi_tx", io_signature::make(0, 0, 0),
            io_signature::make(shape.antennas, shape.antennas, sizeof(gr_complex))),
      d_length_key(length_tag.empty() ? nullptr : pmt::intern(length_tag)),
      d_mode(mode),
      d_aggregate(aggregate),
      d_max_backlog(max_backlog),
      d_core(std::move(core)),
      d_shape(shape),
      d_scrambler(scrambler),
      d_bytes(MIMOSM_WIFI_MAX_LENGTH),
      d_plain(shape.antennas),
      d_burst(shape.antennas)
{
    for (int port = 0; port < shape.antennas; port++)
        set_min_output_buffer(port, wifi_buffer);
    message_port_register_in(d_port);
    set_msg_handler(d_port, [this](const pmt::pmt_t& message) {
        const auto guard = d_mutex.lock();
        take(message);
    });
}

size_t wifi_tx::backlog() const
{
    const auto guard = d_mutex.lock();
    return d_waiting.size();
}

void wifi_tx::set_backoff_db(double backoff_db)
{
    const auto guard = d_mutex.lock();
    auto shape = d_shape;
    shape.backoff_db = backoff_db;
    shaper_for(shape);
    d_shape.backoff_db = backoff_db;
}

void wifi_tx::check_size(size_t size) const
{
    require_range("the length of a PDU in bytes", static_cast<int64_t>(size), 1,
                  static_cast<int64_t>(mtu()));
}

void wifi_tx::take(const pmt::pmt_t& message)
{
    try {
        if (!pmt::is_pair(message) || !pmt::is_u8vector(pmt::cdr(message)))
            throw std::invalid_argument("it must be a PDU of bytes");
        check_size(pmt::length(pmt::cdr(message)));
        if (d_max_backlog && d_waiting.size() >= d_max_backlog)
            throw std::length_error("the backlog has reached max_backlog");
        const auto time =
            pmt::is_dict(pmt::car(message)) ? entry(pmt::car(message), "tx_time") : nullptr;
        d_waiting.push_back({ pmt::u8vector_elements(pmt::cdr(message)),
                              time ? radio_time::from(time).tag() : nullptr });
    } catch (const std::logic_error& error) { // those of pmt too
        if (worth_a_warning(++d_refused))
            d_logger->error("refused a message ({} so far): {}", d_refused.load(), error.what());
    }
}

/* It takes the first packet, and those after it that fit and have no time of their own. */
void wifi_tx::append_frame(std::deque<packet>& packets, signals& to)
{
    size_t length = 0;
    for (size_t count = 0;
         !packets.empty() && (!count || (count < d_aggregate && !packets[0].time)); count++) {
        const bytes& data = packets[0].data;
        const size_t longer =
            mimosm_wifi_append(&d_mode, d_bytes.data(), length, { data.data(), data.size() });
        if (!longer)
            break;
        length = longer;
        packets.pop_front();
    }
    auto shape = d_shape;
    shape.length = static_cast<int>(mimosm_wifi_samples(&d_mode, length));
    gr_complex *plain[MIMOSM_WIFI_MAX_STREAMS], *shaped[MIMOSM_WIFI_MAX_STREAMS];
    for (size_t a = 0; a < to.size(); a++) {
        const size_t before = to[a].size();
        d_plain[a].resize(shape.length);
        to[a].resize(before + shape.padding / 4 + shape.length + shape.padding);
        plain[a] = d_plain[a].data();
        shaped[a] = to[a].data() + before;
    }
    mimosm_wifi_transmitter_process(d_core.get(), d_bytes.data(), length, d_scrambler, plain);
    mimosm_burst_shaper_process(shaper_for(shape).get(), plain, shaped, 1);
    d_scrambler = d_scrambler % wifi_scramblers + 1;
}

wifi_tx::signals wifi_tx::process(const std::vector<bytes>& packets)
{
    std::deque<packet> waiting;
    for (const auto& data : packets) {
        check_size(data.size());
        waiting.push_back({ data, nullptr });
    }
    const auto guard = d_mutex.lock();
    signals frames(n_tx());
    while (!waiting.empty())
        append_frame(waiting, frames);
    return frames;
}

bool wifi_tx::start()
{
    const auto guard = d_mutex.lock();
    d_sent = d_sent < d_burst[0].size() ? 0 : d_sent;
    return block::start();
}

bool wifi_tx::stop()
{
    forget_buffer_sizes(*this);
    return block::stop();
}

void wifi_tx::tag_frame(uint64_t start)
{
    if (d_length_key)
        add_item_tag(0, start, d_length_key, pmt::from_long(static_cast<long>(d_burst[0].size())));
    add_item_tag(0, start, pmt::intern("tx_sob"), pmt::PMT_T);
    if (d_time)
        add_item_tag(0, start, pmt::intern("tx_time"), d_time);
}

int wifi_tx::general_work(int noutput_items, gr_vector_int& /*ninput_items*/,
                          gr_vector_const_void_star& /*input_items*/,
                          gr_vector_void_star& output_items)
{
    auto guard = d_mutex.lock();
    while (const auto message = delete_head_nowait(d_port)) // as in packet_framer
        take(message);
    if (d_sent == d_burst[0].size() && !d_waiting.empty()) {
        for (auto& samples : d_burst)
            samples.clear();
        d_time = d_waiting[0].time;
        d_sent = 0;
        append_frame(d_waiting, d_burst);
    }
    const size_t count = std::min<size_t>(noutput_items, d_burst[0].size() - d_sent);
    if (!count) { // the scheduler calls an idle source again at once
        guard.unlock();
        std::this_thread::sleep_for(std::chrono::microseconds(500));
        return 0;
    }
    if (!d_sent)
        tag_frame(nitems_written(0));
    for (size_t a = 0; a < d_burst.size(); a++)
        std::copy_n(&d_burst[a][d_sent], count, static_cast<gr_complex*>(output_items[a]));
    d_sent += count;
    if (d_sent == d_burst[0].size())
        add_item_tag(0, nitems_written(0) + count - 1, pmt::intern("tx_eob"), pmt::PMT_T);
    return static_cast<int>(count);
}

} // namespace gr::mimosm
